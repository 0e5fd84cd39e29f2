"""Comparing two runs: each change is found under its own cause, and the causes add up."""

import re
from dataclasses import replace

import pytest
from django.db.models import F

from engines.models import DataSheet, FuelFactors, Mode
from flights.models import Airport, AirportTimes, RegisterEntry
from inventory.method.cruise.tables import curve
from inventory.method.record.rows import RowDecisions
from inventory.method.record.rules import TODAYS_RULES, Rules
from inventory.models import Run, RunRecord
from reports.jobs import start_comparison
from tasks.embedded import run_queued
from tests.support.logs import log_of
from tests.support.pages import text_of
from tests.support.years import PF01, SALES, YEAR

pytestmark = [pytest.mark.slow, pytest.mark.once]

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
        table = table[table["previous"] != ""]  # the first edition has no particles
        table = table.astype(dict.fromkeys(["previous", "difference", *CAUSES, "method"], float))
        assert list(table[[*CAUSES, "method"]].sum(axis=1)) == pytest.approx(
            list(table["latest"] - table["previous"]), rel=1e-9, abs=1e-7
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
def test_each_change_has_its_cause(compared, changes, causes):
    table = compared(YEAR, *changes)
    assert [cause for cause in [*CAUSES, "method"] if table[cause].any()] == causes


def test_three_causes_at_once(compared):
    """Ten circuits on PF01 at 7.53 kg become twelve on PF12 at 5.63 kg, and CO2 falls from 3.17 to 3."""
    table = compared(CIRCUITS, CIRCUITS.replace(",10", ",12"), "register", "co2").set_index("quantity")
    expected = [2 * 5.63 * 3, 10 * (5.63 - 7.53) * 3, 10 * 7.53 * (3 - 3.17), 0]
    assert list(table.loc["co2_kg", CAUSES]) == pytest.approx(expected, rel=0.02)


def test_two_years_are_compared_month_by_month(compared):
    next_year = log_of(PF01 | {"count": 4}, date="2025-01-01", airport="LSZB", movement="circuit")
    fuel = compared(CIRCUITS, next_year, year=2025).set_index("quantity").loc["fuel_kg"]
    assert list(fuel[CAUSES]) == pytest.approx([-6 * 7.53, 0, 0, 0], rel=0.001)


@pytest.fixture
def causes_after(skyledger, write):
    """The causes that are not zero, between a run of ten circuits on this engine and one after a change."""

    def causes_after(engine, change, first_as_released=False):
        RegisterEntry.objects.create(registration="HBAAA", engine=engine)
        skyledger("import_movements", write(CIRCUITS))
        skyledger("compute", "--year", 2024)
        if first_as_released:  # release 0.1.0 did not record for which engine a sheet stood in
            record = RunRecord.objects.get()
            record.content = re.sub(r',"stands_in_for":"[^"]*"', "", record.content)
            record.save()
        change()
        skyledger("compute", "--year", 2024)
        table = skyledger(
            "compare", *sorted(Run.objects.values_list("pk", flat=True)), "--format", "csv"
        ).table()
        return [cause for cause in [*CAUSES, "method"] if table[cause].any()]

    return causes_after


@pytest.fixture
def unmeasured(db):
    """Two engines without figures, which both borrow the sheet of PF01 (300 hp)."""
    like = DataSheet.objects.values("kind", "fuel_id", "combustion", "cooling", "design_year").get(uid="PF01")
    for uid, power_hp in (("TRIAL1", 300), ("TRIAL2", 303)):
        DataSheet.objects.create(uid=uid, name=f"Trial engine {uid[-1]}", rated_power_hp=power_hp, **like)


@pytest.mark.parametrize("first_as_released", [False, True])
@pytest.mark.parametrize("before", ["TRIAL1", "PF01"])
def test_another_engine_on_the_same_stand_in_is_a_change_of_the_fleet(
    before, first_as_released, unmeasured, causes_after, skyledger
):
    causes = causes_after(before, lambda: RegisterEntry.objects.update(engine="TRIAL2"), first_as_released)
    assert causes == ["fleet"]
    for run in Run.objects.all():
        assert list(skyledger("report", "types", "--run", run.pk, "--format", "csv").table()["engine"]) == [
            "PF01"
        ]


@pytest.mark.parametrize("first_as_released", [False, True])
def test_a_change_of_the_stand_ins_figures_is_a_change_of_factors(
    first_as_released, unmeasured, causes_after
):
    assert causes_after("TRIAL1", CHANGES["sheet"], first_as_released) == ["factors"]


def test_an_engine_that_gets_figures_of_its_own_is_a_change_of_factors(unmeasured, causes_after):
    def measure():
        own = DataSheet.objects.get(uid="TRIAL1")
        for mode in Mode.objects.filter(sheet__uid="PF12"):
            mode.pk, mode.sheet = None, own
            mode.save()

    assert causes_after("TRIAL1", measure) == ["factors"]


@pytest.fixture
def next_edition(monkeypatch):
    def change(**rules):
        later = replace(TODAYS_RULES, edition=TODAYS_RULES.edition + 1, **rules)
        monkeypatch.setattr("inventory.runs.reference.TODAYS_RULES", later)

    return change


def test_another_rule_is_a_change_of_method(compared, next_edition, monkeypatch):
    """A local flight of a Dash 8 cruises for 20 minutes on its floor, which falls from approach to taxi."""
    monkeypatch.setitem(CHANGES, "edition", lambda *tools: next_edition(cruise_floor_mode="taxi"))
    local = log_of(origin="LSZB", destination="LSZB", aircraft_type="DH8D", count=3)
    table = compared(local, "edition").set_index(["phase", "quantity"])
    assert not table[CAUSES].any(axis=None)
    assert table.loc[("cruise", "fuel_kg"), "method"] == pytest.approx(
        table.loc[("cruise", "fuel_kg"), "difference"]
    )
    assert table.loc[("cruise", "fuel_kg"), "method"] < 0
    assert not table.loc["lto", "method"].any()


def test_another_way_to_fly_the_tables_is_a_change_of_method(compared, next_edition, monkeypatch):
    """Its effect lies in the record's curves, and in no rule. Here every cruise burns a tenth more."""

    def thirstier(*tools):
        next_edition()

        def more(*arguments):
            flown = curve(*arguments)
            return replace(flown, fuel_kg=[1.1 * kg for kg in flown.fuel_kg])

        monkeypatch.setattr("inventory.method.fleet.aircraft_builder.curve", more)

    monkeypatch.setitem(CHANGES, "edition", thirstier)
    table = compared(YEAR, "edition", "co2").set_index(["scope", "phase", "quantity"]).sort_index()
    jets = table.loc[("military", "cruise")]
    assert jets.loc["fuel_kg", "method"] == pytest.approx(0.1 * jets.loc["fuel_kg", "previous"])
    assert jets.loc["fuel_kg", "factors"] == 0
    assert jets.loc["co2_kg", "factors"] == pytest.approx((3 - 3.15) * jets.loc["fuel_kg", "previous"])


def test_an_airport_that_has_moved_is_no_change_of_method(compared, next_edition, monkeypatch):
    monkeypatch.setitem(CHANGES, "edition", lambda *tools: next_edition())
    monkeypatch.setitem(
        CHANGES, "moved", lambda *tools: Airport.objects.filter(pk="LSGG").update(latitude=45)
    )
    table = compared(log_of(PF01, origin="LSZH", destination="LSGG"), "edition", "moved")
    assert [cause for cause in [*CAUSES, "method"] if table[cause].any()] == ["factors"]


def test_the_same_sales_leave_no_difference_in_the_last_digits(compared, skyledger, write, sign_in):
    skyledger("import_fuel_sales", write(SALES))
    compared(YEAR, "times")
    job = start_comparison(*Run.objects.order_by("pk"), "staff")
    run_queued()
    text = text_of(sign_in("staff").get(f"/admin/comparisons/{job.pk}/"))
    assert "Fuel, kg 401,440 401,440 0 0 " in text  # 400 t of jet fuel, and 2,000 l at 0.72 kg/l
    assert not re.search(r"\de-1\d", text)


def test_a_repeat_that_only_the_earlier_edition_counted_is_a_change_of_method(compared, monkeypatch, request):
    """Three rows of one circuit, at 7.53 kg, become one. July's new circuit is a change of movements."""
    first_edition = pytest.MonkeyPatch()
    request.addfinalizer(first_edition.undo)
    first_edition.setattr("inventory.runs.reference.TODAYS_RULES", Rules())
    first_edition.setattr("inventory.runs.computing.decide_rows", lambda *arguments: RowDecisions())
    monkeypatch.setitem(CHANGES, "upgrade", lambda *tools: first_edition.undo())
    circuit = PF01 | {"airport": "LSZB", "movement": "circuit", "registration": "HB-AAA", "time": "08:05"}
    table = compared(log_of({}, {}, {}, **circuit), "upgrade", log_of(date="2024-07-01", **circuit))
    fuel = table.set_index("quantity").loc["fuel_kg"]
    assert list(fuel[[*CAUSES, "method"]]) == pytest.approx([7.53, 0, 0, 0, -2 * 7.53], rel=0.001)
