"""Comparing two runs: each change is found under its own cause, and the causes add up."""

import pytest
from django.db.models import F

from engines.models import FuelFactors, Mode
from flights.models import AirportTimes, RegisterEntry
from inventory.models import Run
from tests.support.logs import log_of
from tests.support.years import PF01, SALES, YEAR

CAUSES = ["movements", "fleet", "factors", "fuel_sales"]  # and `method`, which is zero within one edition
CIRCUITS = log_of(
    {"count": 10}, airport="LSZB", movement="circuit", registration="HB-AAA", aircraft_type="BE36"
)


@pytest.fixture
def compared(skyledger, write):
    """The comparison of a log's runs before and after some changes."""

    def compared(log, *changes, year=2024):
        skyledger("import_movements", write(log))
        skyledger("compute", "--year", 2024)
        for change in changes:
            CHANGES[change](skyledger, write) if change in CHANGES else skyledger(
                "import_movements", write(change), "--replace"
            )
        skyledger("compute", "--year", year)
        table = skyledger(
            "compare", *Run.objects.order_by("pk").values_list("pk", flat=True), "--format", "csv"
        ).table()
        assert list(table[CAUSES].sum(axis=1)) == pytest.approx(
            list(table["latest"] - table["previous"]), abs=1e-7
        )
        return table

    return compared


CHANGES = {
    "register": lambda *tools: RegisterEntry.objects.create(registration="HBAAA", engine="PF12"),
    "sheet": lambda *tools: Mode.objects.filter(sheet__uid="PF01").update(nox_g_kg=F("nox_g_kg") * 2),
    "co2": lambda *tools: FuelFactors.objects.update(co2_kg_kg=3),
    "times": lambda *tools: AirportTimes.objects.create(
        airport_id="LSZH", aircraft_class="jet", taxi_out_min=9
    ),
    "sales": lambda skyledger, write: skyledger("import_fuel_sales", write(SALES)),
}


@pytest.mark.parametrize(
    ("changes", "causes"),
    [
        ([], []),
        ([YEAR.replace(",100,", ",120,").replace("EDNY", "LOWI")], ["movements"]),
        (["register"], ["fleet"]),
        (["sheet", "co2", "times"], ["factors"]),
        (["sales"], ["fuel_sales"]),
        ([YEAR.replace(",100,", ",120,"), *CHANGES], CAUSES),
    ],
    ids=["nothing", *CAUSES, "all"],
)
@pytest.mark.once
def test_each_change_has_its_cause(compared, changes, causes):
    table = compared(YEAR, *changes)
    assert [cause for cause in CAUSES if table[cause].any()] == causes


def test_three_causes_at_once(compared):
    """Ten circuits on PF01 at 7.53 kg become twelve on PF12 at 5.63 kg, and CO2 falls from 3.17 to 3."""
    table = compared(CIRCUITS, CIRCUITS.replace(",10", ",12"), "register", "co2").set_index("quantity")
    expected = [2 * 5.63 * 3, 10 * (5.63 - 7.53) * 3, 10 * 7.53 * (3 - 3.17), 0]
    assert list(table.loc["co2_kg", CAUSES]) == pytest.approx(expected, rel=0.02)


def test_two_years_are_compared_month_by_month(compared):
    next_year = log_of(PF01 | {"count": 4}, date="2025-01-01", airport="LSZB", movement="circuit")
    fuel = compared(CIRCUITS, next_year, year=2025).set_index("quantity").loc["fuel_kg"]
    assert list(fuel[CAUSES]) == pytest.approx([-6 * 7.53, 0, 0, 0], rel=0.001)
