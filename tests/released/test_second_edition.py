"""What the second edition of the method does to an installation of the first."""

import io

import pandas as pd
import pytest

from tests.released.storage import RELEASES
from tests.released.upgrading import differences_after_upgrade
from tests.support.live import Installation

pytestmark = [pytest.mark.slow, pytest.mark.once]


def test_the_change_of_edition_is_booked_under_method_and_staffs_edits_are_not(tmp_path):
    """Since the run of 2023, staff have given piston aircraft 3.5 minutes of approach in place of 3."""
    assert differences_after_upgrade(RELEASES[0], tmp_path, ["verify"]) == {"verify": []}
    installation = Installation(tmp_path)
    installation.run("compute", "--year", 2023)
    new, old = installation.python("print(list(Run.objects.filter(year=2023).values_list('pk', flat=True)))")
    table = pd.read_csv(io.StringIO(installation.run("compare", old, new, "--format", "csv").stdout))
    table = table[table["quantity"].isin(["fuel_kg", "nox_kg"])]
    airliners, pistons = (table[table["scope"] == scope] for scope in ("international", "domestic"))

    assert len(airliners) == len(pistons) == 4 and table["difference"].all()
    assert list(airliners["method"]) == pytest.approx(list(airliners["difference"]))
    assert list(pistons["factors"] + pistons["method"]) == pytest.approx(list(pistons["difference"]))
    # The method now gives their NOx as NO2, and leaves their fuel alone.
    assert list(pistons["method"] > 0) == list(pistons["quantity"] == "nox_kg") and pistons["factors"].all()
    assert not table[["movements", "fleet", "fuel_sales"]].any(axis=None)

    # A setting that the first edition did not have makes its runs stale like any other.
    notice = installation.python(f"""
        from inventory.runs.staleness import changes_since
        MethodSettings.objects.update(jet_stream_m_s=30)
        Edit.of(MethodSettings.objects.get(), Edit.CHANGED, "staff", dict(jet_stream_m_s=(25, 30))).save()
        print(json.dumps(str(changes_since([Run.objects.get(pk={old})]))))
        """)
    assert "settings" in notice


@pytest.mark.parametrize(("detour_km", "expected"), [(95, [40.5, 3.87]), (70, [70, 0])])
def test_a_detour_that_staff_have_edited_stays_theirs(tmp_path, detour_km, expected):
    installation = Installation(tmp_path)
    found = installation.python(f"""
        from django.db import connection
        from django.db.migrations.executor import MigrationExecutor
        before = MigrationExecutor(connection).migrate([("inventory", "0002_findings_of_a_publication")]).apps
        before.get_model("inventory", "MethodSettings").objects.create(detour_km={detour_km})
        executor = MigrationExecutor(connection)
        executor.migrate(executor.loader.graph.leaf_nodes())
        print(json.dumps(MethodSettings.objects.values_list("detour_km", "detour_percent").get()))
        """)
    assert found == expected
