"""The comparison of answers notices a changed figure, and lets additions and new wording pass."""

import pytest

from tests.released.answers import READERS
from tests.released.differences import first_difference

pytestmark = pytest.mark.once

TABLE = "substance,mass_kg\nnox,12.5\nco,0\n"
JSON = '{"rows": [{"fuel_kg": 12.5}], "is_stale": true, "warnings": ["No log covers May."]}'
FEED = '{"title": "Totals", "provenance": {"note": "First"}, "rows": [{"fuel_kg": 12.5}]}'
PAGE = """
    <p>This run is stale: 3 edits.</p><strong>1,250 <small>t</small></strong>
    <dl><dt>State</dt><dd>Stale: 3 edits of reference data</dd></dl>
    <script type="application/json">{"series": {"Jet": [7.25]}}</script><input name="detour_km" value="95">
    <table><thead><tr><th>Scope</th></tr></thead>
    <tr><td>Domestic</td><td>0</td><td>12.5</td></tr>
    <tr><td>As in run 4</td><td>0</td><td>8.0</td></tr></table>
"""


def difference(form, text, old, new):
    assert old in text
    before, now = (READERS[form](each.encode()) for each in (text, text.replace(old, new)))
    return first_difference({"form": form, "content": before}, {"form": form, "content": now})


@pytest.mark.parametrize(
    ("form", "text", "old", "new", "words"),
    [
        ("csv", TABLE, "12.5", "12.5000001", "rows[0].mass_kg was 12.5, and is 12.5000001"),
        ("csv", TABLE, "co,0", "co,", "rows[1].mass_kg was 0.0, and is ''"),
        ("csv", TABLE, "mass_kg", "mass", "columns.mass_kg is gone"),
        ("csv", TABLE, "co,0\n", "", "rows had 2 entries, and has 1"),
        ("csv", TABLE, "co,0\n", "co,0\nco,0\n", "rows had 2 entries, and has 3"),
        ("json", JSON, "12.5", "12.6", "rows[0].fuel_kg was 12.5"),
        ("feed", FEED, "12.5", '12.5, "particles": 3', "its rows have gained something"),
        ("feed", FEED, "First", "Second", "its note was 'First'"),
        ("bytes", TABLE, "12.5", "12.50", "sha256 was"),
        ("html", PAGE, "12.5", "12.6", "was ['Domestic', '0', '12.5']"),
        ("html", PAGE, "Domestic", "Military", "was ['Domestic', '0', '12.5']"),
        ("html", PAGE, "<td>0</td><td>12.5</td>", "<td>12.5</td><td>0</td>", "was ['Domestic', '0', '12.5']"),
        ("html", PAGE, "1,250", "1,251", "was ['1,250 t']"),
        ("html", PAGE, "7.25", "7.26", "was [7.25]"),
        ("html", PAGE, '"95"', '"96"', "fields.detour_km was '95'"),
    ],
)
def test_a_change_is_named(form, text, old, new, words):
    assert words in difference(form, text, old, new)


@pytest.mark.parametrize(
    ("form", "text", "old", "new"),
    [
        ("csv", TABLE, "12.5", "12.5000000001"),
        ("csv", TABLE, TABLE, "substance,method,mass_kg\nnox,1,12.5\nparticles,1,9\nco,1,0\n"),
        ("json", JSON, "12.5", '12.5, "particles": 3'),
        ("json", JSON, "true", "false"),
        ("json", JSON, "No log covers May.", "May has no log."),
        ("feed", FEED, "Totals", "National totals"),
        ("html", PAGE, "Stale: 3 edits of reference data", "Up to date"),
        ("html", PAGE, "As in run 4", "These figures are the same as those of run 4."),
        ("html", PAGE, "<td>0</td>", "<td>0</td><td>3.3</td>"),
        ("html", PAGE, "</dl>", "<dt>Edition</dt><dd>1</dd></dl>"),
    ],
)
def test_additions_and_new_wording_pass(form, text, old, new):
    assert difference(form, text, old, new) is None
