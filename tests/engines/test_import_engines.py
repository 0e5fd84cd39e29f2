import io
import re

import pytest
import xlsxwriter
from django.core.management import CommandError
from python_calamine import CalamineWorkbook

from engines.models import DataSheet, Mode, load_catalogue
from engines.origins import Origin
from engines.sheets import Figures

SHEET = """\
uid,name,kind,fuel,rated_power_hp,mode,fuel_flow_kg_s,hc_g_kg,co_g_kg,nox_g_kg
X-1,Example 180,piston,mogas,180,takeoff,0.012,15,1100,3
X-1,,,,,climbout,0.01,13,900,5
X-1,,,,,approach,0.005,16,1000,2
X-1,,,,,idle,0.002,27,1050,0
"""
LABELS = ("T/O", "C/O", "App", "Idle")


def by_mode(column, *values):
    return {column.format(label): value for label, value in zip(LABELS, values, strict=True)}


def engine(uid, **cells):
    return {
        "UID No": uid,
        "Engine Identification": f"Example {uid}",
        "Eng Type": "TF",
        "B/P Ratio": 5,
        "Rated Thrust (kN)": 120,
        "Superseded by UID No": "",
        "SN Max": 10,
        **by_mode("Fuel Flow {} (kg/sec)", 1.125, 0.9, 0.3, 0.1),
        **by_mode("HC EI {} (g/kg)", 0, 0, 0.1, 2),
        **by_mode("CO EI {} (g/kg)", 0.5, 0.5, 2, 20),
        **by_mode("NOx EI {} (g/kg)", 28, 23, 10, 4),
        **by_mode("SN {}", 10, 8, 2, 1),
    } | cells


@pytest.fixture
def databank(write):
    """An invented workbook in ICAO's layout."""

    def databank(*engines, nvpm=None, issue="40"):
        sheets = {"Record of Changes": [{f"Issue {issue}": ""}], "Gaseous Emissions and Smoke": engines}
        output = io.BytesIO()
        with xlsxwriter.Workbook(output) as book:
            for name, rows in (sheets | ({"nvPM Emissions": [nvpm]} if nvpm else {})).items():
                sheet = book.add_worksheet(name)
                for number, row in enumerate([rows[0].keys(), *(row.values() for row in rows)]):
                    sheet.write_row(number, 0, list(row))
        return write(output.getvalue(), "databank.xlsx")

    return databank


def soot(uid):
    return dict(Mode.objects.filter(sheet__uid=uid).values_list("mode", "soot_mg_kg"))


def test_a_table_gives_a_data_sheet(skyledger, write):
    said = skyledger("import_engines", write(SHEET, "bench.csv")).out
    assert said == "1 data sheet: 1 added, 0 changed, 0 unchanged, 0 skipped.\nAdded: X-1\n"
    sheet = load_catalogue().find("Example 180")
    assert (sheet.uid, sheet.fuel, sheet.rated_power_hp, sheet.source) == ("X-1", "mogas", 180, "bench.csv")
    assert sheet.modes["takeoff"] == Figures(0.012, 15, 1100, 3)
    assert sheet.modes["taxi"] == Figures(0.002, 27, 1050, 0)


def test_a_repeat_changes_nothing_and_a_correction_is_named(skyledger, write):
    skyledger("import_engines", write(SHEET))
    before = list(Mode.objects.filter(sheet__uid="X-1").values())
    assert "0 added, 0 changed, 1 unchanged" in skyledger("import_engines", write(SHEET)).out
    assert list(Mode.objects.filter(sheet__uid="X-1").values()) == before
    assert "Changed: X-1 (co_g_kg)" in skyledger("import_engines", write(SHEET.replace("900", "950"))).out
    assert Mode.objects.get(sheet__uid="X-1", mode="climbout").co_g_kg == 950


def test_a_staff_edit_is_kept(skyledger, write):
    skyledger("import_engines", write(SHEET))
    DataSheet.objects.filter(uid="X-1").update(rated_power_hp=200, origin=Origin.STAFF)
    assert "Skipped: X-1: edited by staff" in skyledger("import_engines", write(SHEET)).out
    assert DataSheet.objects.get(uid="X-1").rated_power_hp == 200


def test_a_uid_in_another_case_is_the_same_sheet(skyledger, write):
    skyledger("import_engines", write(SHEET))
    said = skyledger("import_engines", write(SHEET.replace("X-1", "x-1"))).out
    assert "0 added, 0 changed, 1 unchanged" in said


def test_a_misspelt_column_is_named(skyledger, write):
    path = write("uid,name,kind,rated_power_hp,maker\nX-2,Example,turboshaft,700,Us\n")
    assert "were not read: maker" in skyledger("import_engines", path).err


@pytest.mark.parametrize(
    ("old", "new", "problem"),
    [
        ("0.005", "-0.005", "line 4, column fuel_flow_kg_s, value '-0.005': must be between"),
        (",900,", ",,", "line 3, column co_g_kg, value '': must not be empty"),
        ("idle", "approach", "line 5, column mode, value 'approach': X-1 has this mode on an earlier row"),
        ("idle", "cruise_lean", "line 2, column uid, value 'X-1': the sheet lacks the mode taxi"),
        ("piston", "rocket", "line 2, column kind, value 'rocket': must be one of jet"),
        ("piston", "turboprop", "line 2, column fuel, value 'mogas': a turbine burns jet fuel"),
        ("mogas,180", "mogas,", "line 2, column rated_power_hp, value '': a piston engine needs"),
        (",,,,,idle", ",,,,200,idle", "line 5, column rated_power_hp, value '200': an earlier row"),
    ],
)
def test_a_bad_row_refuses_the_whole_table(skyledger, write, old, new, problem):
    with pytest.raises(CommandError, match=re.escape(problem)):
        skyledger("import_engines", write(SHEET.replace(old, new) + "X-2,Good,turboshaft,,700,,,,,\n"))
    assert not DataSheet.objects.filter(uid__startswith="X-").exists()


def test_measured_soot_beats_the_smoke_number(skyledger, databank):
    nvpm = {"UID No": "X1", "Engine Identification": "Example"}
    nvpm |= by_mode("nvPM EImass_SL {} (mg/kg)", 70, 50, 3, 0)
    skyledger("import_engines", databank(engine("X1"), engine("X2"), nvpm=nvpm))
    assert soot("X1") == {"takeoff": 70, "climbout": 50, "approach": 3, "taxi": 0}
    sources = DataSheet.objects.filter(uid__in=["X1", "X2"]).values_list("soot_source", flat=True)
    assert list(sources) == ["measured nvPM", "FOA4 from the smoke number"]


def test_soot_from_the_smoke_number(skyledger, databank):
    """FOA4 by hand. At SN 10, C = 648.4 x 2.1511 / 1.00049 = 1394.1; at SN 3, 815.9 / 2.0728 = 393.6."""
    only_maximum = by_mode("SN {}", "", "", "", "")
    engines = engine("X1"), engine("X2", **{"Eng Type": "MTF"}), engine("X3", **only_maximum)
    skyledger("import_engines", databank(*engines, engine("X4", **only_maximum, **{"SN Max": ""})))
    # Q = 0.777 x 45 + 0.767 = 35.732; k = ln(4800.1 / 1436.7) = 1.2063
    assert soot("X1")["takeoff"] == pytest.approx(60.09, rel=1e-3)
    # Mixed, b = 5: Q = 210.557; k = ln(27238 / 8407.2) = 1.1755
    assert soot("X2")["takeoff"] == pytest.approx(345.06, rel=1e-3)
    # Idle takes 0.3 x SN Max: Q = 83.129; k = ln(1579.6 / 436.2) = 1.2868
    assert soot("X3")["taxi"] == pytest.approx(42.11, rel=1e-3)
    assert set(soot("X4").values()) == {None}


def test_incomplete_engines_are_skipped_and_zero_is_a_value(skyledger, databank):
    path = databank(engine("X1"), engine(""), engine("X3", **{"NOx EI App (g/kg)": ""}))
    assert skyledger("import_engines", path).out.splitlines() == [
        "ICAO Aircraft Engine Emissions Databank, issue 40",
        "3 data sheets: 1 added, 0 changed, 0 unchanged, 2 skipped.",
        "Added: X1",
        "Skipped: Example, line 3: no UID",
        "Skipped: X3 Example X3, line 4: no value for NOx EI App (g/kg)",
    ]
    takeoff = Mode.objects.get(sheet__uid="X1", mode="takeoff")
    assert (takeoff.fuel_flow_kg_s, takeoff.hc_g_kg) == (1.125, 0)


def test_an_unlikely_figure_in_the_workbook_is_named(skyledger, databank):
    path = databank(
        engine("X1", **{"NOx EI App (g/kg)": 0.01}), engine("X2", **{"Fuel Flow C/O (kg/sec)": 9})
    )
    said = skyledger("import_engines", path)
    assert "1 added, 0 changed, 0 unchanged, 1 skipped" in said.out
    assert "line 2, column NOx EI App (g/kg), value 0.01" in said.err
    assert "line 3, column Fuel Flow C/O (kg/sec), value 9" in said.err


def test_an_older_issue_warns_and_forgets_no_successor(skyledger, databank):
    skyledger("import_engines", databank(engine("X1", **{"Superseded by UID No": "X2"}), engine("X2")))
    said = skyledger("import_engines", databank(engine("X1", **{"Rated Thrust (kN)": 110}), issue="39"))
    assert "Changed: X1 (rated_thrust_kn)" in said.out
    assert "older figures" in said.err
    assert DataSheet.objects.get(uid="X1").superseded_by == "X2"


def test_a_uid_twice_refuses_the_workbook(skyledger, databank):
    with pytest.raises(CommandError, match="line 3, column UID No, value 'X1': this UID is on an earlier"):
        skyledger("import_engines", databank(engine("X1"), engine("X1")))


@pytest.mark.parametrize(("issue", "engines", "with_nvpm"), [("28c", 815, 196), ("29", 831, 212)])
def test_the_official_workbook(skyledger, samples, issue, engines, with_nvpm):
    path = samples / f"engines/icao_databank_v{issue}.xlsx"
    DataSheet.objects.filter(kind="jet").delete()
    said = skyledger("import_engines", path).out
    assert f"issue {issue.upper()}\n{engines} data sheets: {engines - 4} added, 0 changed" in said
    assert set(re.findall(r"Skipped: (\w+)", said)) == {"1PW003", "1KK002", "1RR001", "1ZM001"}
    assert DataSheet.objects.filter(soot_source="measured nvPM").count() == with_nvpm
    assert soot("01P14RR101")["takeoff"] == pytest.approx(90.776, abs=1e-3)

    DataSheet.objects.filter(uid="3CM026").update(rated_thrust_kn=1, origin=Origin.STAFF)
    DataSheet.objects.filter(uid="3CM027").update(rated_thrust_kn=1)
    said = skyledger("import_engines", path).out
    assert (
        f"0 added, 1 changed, {engines - 6} unchanged, 5 skipped.\nChanged: 3CM027 (rated_thrust_kn)" in said
    )
    assert DataSheet.objects.get(uid="3CM026").rated_thrust_kn == 1
    assert f"0 added, 0 changed, {engines - 5} unchanged" in skyledger("import_engines", path).out


@pytest.mark.parametrize("issue", ["28c", "29"])
def test_the_reference_cycle_matches_the_workbooks_own_lto_fuel(skyledger, estimate, samples, issue):
    """Every engine of the workbook counts, so one that is skipped or has no total is a miss."""
    path = samples / f"engines/icao_databank_v{issue}.xlsx"
    skyledger("import_engines", path)
    header, *rows = (
        CalamineWorkbook.from_path(path).get_sheet_by_name("Gaseous Emissions and Smoke").to_python()
    )
    total = [name.strip() for name in header].index("Fuel LTO Cycle (kg)")
    published = {row[0]: row[total] for row in rows}
    log = "date,airport,movement,aircraft_type,engine,engine_count\n"
    flights = estimate(log + "".join(f"2024-06-01,LSZH,lto,A320,{uid},1\n" for uid in published))
    ours = dict(zip(flights["engine"], flights["lto_fuel_kg"], strict=True))
    close = [uid for uid, kg in published.items() if kg and abs(ours.get(uid, 0) / kg - 1) <= 0.01]
    assert len(close) >= 0.95 * len(published)


def test_a_file_that_is_silent_on_nox_keeps_a_mixture(skyledger, write):
    said = skyledger("import_engines", write(SHEET.replace("X-1", "PF01")))
    assert not DataSheet.objects.get(uid="PF01").nox_as_no2
    assert "The NOx of PF01 is still taken as a mixture" in said.err
    rows = SHEET.replace("X-1", "PF01").replace("nox_g_kg\n", "nox_g_kg,nox_as\n").replace(",3\n", ",3,no2\n")
    assert "mixture" not in skyledger("import_engines", write(rows)).err
    assert DataSheet.objects.get(uid="PF01").nox_as_no2
