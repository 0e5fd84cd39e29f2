"""The method is changed in a copy of the source. Released runs keep their numbers, and new runs follow it."""

import io
import shutil

import pandas as pd
import pytest

from tests.released.storage import RELEASES
from tests.released.upgrading import REPOSITORY, differences_after_upgrade
from tests.support.live import Installation

pytestmark = [pytest.mark.slow, pytest.mark.once]
PACKAGES = ("inventory", "reports")
OF_STORED_RUNS = ["reports", "feeds", "compare", "scenario", "annual", "verify"]

RULES = "inventory/method/record/rules.py"
OTHER_CONSTANTS = [
    (
        RULES,
        "quantities=QUANTITIES",
        "quantities=QUANTITIES, inside_lto_km=50, light_aircraft_kmh=150, earth_radius_km=6000, "
        "cruise_floor_mode='taxi', gap_warning_percent=1, grid_cells_a_degree=2, bromide_per_lead=2",
    ),
    (RULES, "    edition=", "    edition=100 + "),
    ("inventory/method/fleet/inference.py", "LEAST_KNOWN_SHARE = 0.05", "LEAST_KNOWN_SHARE = 0.9"),
    ("inventory/method/fleet/aircraft_types.py", "LIGHT_UP_TO_KG = 5700", "LIGHT_UP_TO_KG = 500"),
]
# Ammonia, which for the trial has the index of SO2.
A_TENTH_SUBSTANCE = [
    (
        "inventory/method/columns.py",
        '"lead_g_kg", "g/kg"),',
        '"lead_g_kg", "g/kg"), Quantity("nh3_kg", "NH3", "so2_g_kg", "g/kg"),',
    ),
    ("inventory/method/national/derived.py", '"lead_kg", "h2o_kg"', '"lead_kg", "h2o_kg", "nh3_kg"'),
    (
        "inventory/method/national/uncertainty.py",
        '"nmvoc_kg": ("hc",),',
        '"nmvoc_kg": ("hc",), "nh3_kg": (),',
    ),
    ("inventory/method/national/annex_layout.py", '"H", "NH3", "kt")', '"H", "NH3", "kt", "nh3_kg")'),
]


class Trial:
    """Release 0.1.0's installation, upgraded to a changed copy of the source."""

    def __init__(self, folder, changes, groups):
        source, home = folder / "source", folder / "home"
        home.mkdir()
        for package in PACKAGES:
            shutil.copytree(REPOSITORY / package, source / package)
        for path, old, new in changes:
            text = (source / path).read_text()
            assert text.count(old) == 1, f"{path} no longer has {old}"
            (source / path).write_text(text.replace(old, new))
        self.differences = differences_after_upgrade(RELEASES[0], home, groups, source)
        self.installation = Installation(home, PYTHONPATH=f"{source}:{REPOSITORY}")

    def table(self, *arguments):
        output = self.installation.run(*arguments, "--format", "csv").stdout
        return pd.read_csv(io.StringIO(output))

    def old_and_new_run(self):
        """The published run of 2024, and one that is made now."""
        old = self.installation.python("print(Publication.in_force().get(run__year=2024).run_id)")
        self.installation.run("compute", "--year", 2024)
        return old, self.installation.python("print(Run.objects.first().pk)")


def test_other_constants_leave_released_runs_as_they_were(tmp_path):
    trial = Trial(tmp_path, OTHER_CONSTANTS, OF_STORED_RUNS)
    assert trial.differences == {group: [] for group in OF_STORED_RUNS}
    old, new = trial.old_and_new_run()
    fuel = trial.table("compare", old, new).query("quantity == 'fuel_kg' and phase == 'cruise'")
    assert (fuel["method"] != 0).all() and len(fuel)


def test_a_tenth_substance_is_not_estimated_for_released_runs(tmp_path):
    trial = Trial(tmp_path, A_TENTH_SUBSTANCE, [*OF_STORED_RUNS, "pages"])
    assert trial.differences == {group: [] for group in [*OF_STORED_RUNS, "pages"]}
    old, new = trial.old_and_new_run()
    assert trial.table("report", "flights", "--run", old)["nh3_kg"].isna().all()
    national = trial.table("report", "national", "--run", new).query("fuel != 'jet'")  # which has a blend
    assert list(national["nh3_kg"]) == list(national["so2_kg"]) != []
    ammonia = trial.table("compare", old, new).query("quantity == 'nh3_kg'")
    assert (ammonia["latest"] > 0).all() and len(ammonia)
    assert ammonia[["previous", "difference", "method"]].isna().all(axis=None)
