import pytest
from django.urls import reverse

from engines.models import DataSheet
from tests.support.logs import log_of
from tests.support.pages import text_of

QUEUE = reverse("staff:work_queue")


@pytest.fixture
def staff(sign_in):
    return sign_in("staff")


@pytest.fixture
def run(skyledger, write, computed):
    def run(*rows):
        skyledger("import_movements", write(log_of(*rows, origin="LSZH", destination="LSGG")))
        return computed("flights")

    return run


def rows_of(client, **query):
    return client.get(QUEUE, query).context["table"].rows


def decide(client, cell, **changes):
    """Saves the form that a decision leads to, as it comes."""
    form = client.get(cell.link).context["adminform"].form
    values = {field.html_name: field.value() for field in form if field.value() is not None}
    saved = client.post(cell.link, values | changes)
    assert saved.status_code == 302 and saved.url == QUEUE


def test_without_a_run_it_says_so(staff):
    assert "Start a run first" in text_of(staff.get(QUEUE))


def test_names_are_ranked_by_the_fuel_at_stake(staff, run):
    flights = run(
        {"registration": "HB-AAA", "aircraft_type": "C172", "count": 3},
        {"registration": "HB-BBB", "aircraft_type": "BE36", "count": 9},
        {"registration": "HB-CCC", "engine": "PF01", "aircraft_type": "BE36"},
    )
    rows = rows_of(staff)
    assert [(row[0].text, row[5]) for row in rows] == [("HBBBB", "9"), ("HBAAA", "3")]
    assert float(rows[0][6]) == pytest.approx(flights["fuel_kg"][1] / 1000, abs=0.001)
    assert rows_of(staff, kind="airport") == []


@pytest.mark.parametrize(
    ("cells", "column", "suggested", "decided"),
    [
        ({"aircraft_type": "CESNA 172"}, "aircraft_type", "C172", "C172"),
        ({"aircraft_type": "737"}, "aircraft_type", "B73", "B73"),
        ({"aircraft_type": "C172", "destination": "Grenchn"}, "destination", "LSZG", "LSZG"),
        ({"aircraft_type": "C172", "engine": "JO-550-B"}, "engine", "IO-550-B (PF01)", "PF01"),
    ],
)
def test_one_decision_settles_a_name_with_no_new_upload(
    staff, run, computed, cells, column, suggested, decided
):
    run(cells)
    (row,) = rows_of(staff)
    assert row[2].startswith(suggested)
    decide(staff, row[3])
    assert rows_of(staff)[0][3].text == "Decided"
    assert computed("flights")[column][0].startswith(decided) and rows_of(staff) == []


def test_a_registration_becomes_a_register_entry(staff, run, computed):
    run({"registration": "HB-AAA", "aircraft_type": "BE36"})
    (row,) = rows_of(staff)
    assert row[2] == "BE36 with IO-550-B"
    decide(staff, row[3], engine="PF12")
    assert computed("flights")[["engine", "basis"]].values.tolist() == [["PF12", "register"]]
    assert rows_of(staff) == []


def test_an_implausible_entry_is_corrected(staff, skyledger, write, run, computed):
    skyledger("import_register", write("registration,aircraft_type\nHB-AAA,R44\n"))
    run({"registration": "HB-AAA", "destination": "LGIR"})
    (row,) = rows_of(staff)
    assert row[1] == "Does not fit its flights"
    decide(staff, row[3])
    assert list(computed("flights")["aircraft_type"]) == ["R44"]  # staff's word stands


def test_an_engine_with_no_figures_leads_to_its_sheet(staff, run):
    run({"aircraft_type": "DH8D"})
    (row,) = rows_of(staff)
    assert row[1] == "Has no measured figures"
    assert f"/{DataSheet.objects.get(uid='U-PW150').pk}/change/" in row[4].link
