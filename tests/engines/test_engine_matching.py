"""Engine names as registers spell them."""

import re

import pytest

from engines import sheets
from engines.catalogue import Catalogue
from engines.matching import CLASS_OF
from engines.models import load_catalogue
from engines.names import engine_name
from engines.origins import csv_rows
from engines.plausibility import implausible_figures
from tests.support.logs import log_of
from tests.support.registers import foca

pytestmark = pytest.mark.once

NAMES = {
    "Trent 772": ["RB211 TRENT 772B-60", "ROLLS-ROYC RB211 772B-60"],
    "GE90-115B": ["GE90-115BL"],
    "LEAP-1A26/26E1": ["LEAP-1A26", "CFM INTL LEAP-1A26E1"],
    "LEAP-1A26CJ": ["LEAP-1A26CJ"],
    "TAY Mk611-8": ["TAY 611-8"],
    "O-360-A3A": ["O-360-A4M", "lycoming o360 a4m"],
    "IO-360-A1B6": ["IO-360-M1A", "AEIO-360-B1F", "I0-360 SER"],
    "TSIO-360-C": ["TSIO-360-FB", "LTSIO-360-KB"],
    "TO-360": ["TO-360-C1A6D"],
    "O-320-E2A": ["LYCOMING 0-320 SERIES"],
    "O-200": ["RR O-200-A"],
    "Rotax 912": ["ROTAX 912 UL", "BRP-ROTAX 912 A3"],
    "Rotax 912S": ["ROTAX 912 UL-S", "ROTAX 912 S2"],
    "Rotax 912 iS": ["ROTAX 912 iSc2 Sport"],
    "TAE-125-01": ["TAE 125-02-114"],
    "PT6A-114": ["PT6A-114A"],
    "PT6A-11": ["PT6A-11AG"],
    "Artouste III": ["ARTOUSTE III B1", "TURBOMECA ARTOUSTE IIIB"],
    "250-C20B": ["ALLISON 250-C20B", "M250-C20B"],
}
# The aeroplane engines of the Swiss list whose family has been measured, and the start of that sheet's name.
FAMILIES = {
    "(RR )?O-200": "O-200",
    "O-320": "O-320",
    "(AE)?IO-320": "IO-320",
    "(TMX )?O-360": "O-360",
    "(AE|L|X|Y|TMX )?IO-360": "IO-360",
    "L?TSIO-360": "TSIO-360",
    "TSIO-520": "TSIO-520",
    "O-540": "O-540",
    "(AE)?IO-540": "IO-540",
    "TIO-540": "TIO-540",
    "IO-550": "IO-550",
    "ROTAX 582": "Rotax 582",
    "ROTAX 912 (S|UL-?S)": "Rotax 912S",
    "ROTAX 912 (A|UL2)": "Rotax 912",
    "ROTAX 914": "Rotax 914",
    "TAE 125": "TAE-125",
    "E4(-B)?$": "AE300",
    "PT6A-27": "PT6A-27",
    "PT6A-41": "PT6A-41",
    "PT6A-67": "PT6A-67B",
    "PW1524G": "PW1524G",
}
SAME_NAME = "BR700|CF34|CFM56|PW1133G|PW127F|PW1921G|PW307D|TAY|V2527"
CLASSES = {
    "electric": "E-811|EM-40D|FES|HPD",
    "jet": f"(?!PW127)({SAME_NAME})|AVON|CFE|FJ44|GOBLIN|MD-TJ|PW1524|PW[356]|TFE",
    "shaft turbine": r"250-|ARRI|ARTOUSTE|ASTAZOU|X?PT6|PW12|PW2|T53|T62",
}
TWO_STROKES = "A302|F 23|ROTAX (4|5)|SOLO|TOP"
SHEET = """\
uid,name,kind,fuel,rated_power_hp,mode,fuel_flow_kg_s,hc_g_kg,co_g_kg,nox_g_kg
X-1,Example 180,piston,mogas,180,takeoff,0.012,15,1100,3
X-1,,,,,climbout,0.01,13,900,5
X-1,,,,,approach,0.005,16,1000,4
X-1,,,,,taxi,0.002,27,1050,4.5
"""


@pytest.fixture(scope="module")
def catalogue(django_db_setup, django_db_blocker):
    with django_db_blocker.unblock():
        return load_catalogue()


def sheet_names(catalogue, text, **known):
    return [engine.sheet.name for engine in catalogue.installed(text, **known)]


def test_a_name_gets_its_familys_sheet(catalogue):
    expected = {text: [name] for name, texts in NAMES.items() for text in texts}
    assert {text: sheet_names(catalogue, text) for text in expected} == expected


def test_no_match_is_forced(catalogue):
    texts = [
        "",
        "Unknown",
        "Lycoming",
        "GENERAL ELECTRIC",
        "CFM56",
        "PT6A",
        "A-320",
        "O-3600",
        "O-360 + Acme 9",
    ]
    assert [text for text in texts if catalogue.installed(text)] == []


def test_a_match_explains_itself(catalogue):
    assert [
        catalogue.installed(text)[0].why for text in ("O-360-A3A", "O-360-A4M", "Wasp Jr", "Elektromotor")
    ] == [
        "",
        "O-360-A4M is of the family O-360.",
        "An alias gives Wasp Jr the sheet R-985.",
        "Elektromotor is an electric motor.",
    ]


def test_the_order_of_the_sheets_does_not_matter(catalogue):
    backwards = Catalogue(reversed(catalogue.sheets.values()), reversed(catalogue.aliases.items()))
    texts = [text for texts in NAMES.values() for text in texts]
    assert list(map(backwards.installed, texts)) == list(map(catalogue.installed, texts))


def test_an_alias_beats_the_family(catalogue):
    own = Catalogue(catalogue.sheets.values(), {"O-360-A4M": "PF01"})
    assert sheet_names(own, "Lycoming o-360 a4m") == ["IO-550-B"]


def test_a_helicopter_takes_the_helicopters_version(catalogue):
    found = [catalogue.installed("O-360-J2A", helicopter)[0].sheet.kind for helicopter in (True, False)]
    assert found == [sheets.HELICOPTER_PISTON, sheets.PISTON]


def test_a_series_goes_by_the_registers_rating_unless_that_fits_no_member(catalogue):
    (engine,) = catalogue.installed("CFM56-7B SERIES", kind=sheets.JET, rating=117)
    assert engine.sheet.name.startswith("CFM56-7B26")  # 26,300 lbf
    assert catalogue.installed("GE CFM56 SERIES", kind=sheets.JET, rating=43.6) == []


@pytest.mark.parametrize("kind", [sheets.JET, sheets.TURBOPROP, sheets.PISTON, sheets.ELECTRIC])
def test_no_name_uid_or_alias_leads_to_another_class(catalogue, kind):
    some = list(catalogue.sheets.values())[::7]
    texts = [*catalogue.aliases, *(text for sheet in some for text in (sheet.uid, f"{sheet.name}-X"))]
    found = [engine.sheet for text in texts for engine in catalogue.installed(text, kind=kind, rating=100)]
    assert {CLASS_OF[sheet.kind] for sheet in found} == {CLASS_OF[kind]}


def test_a_flight_never_takes_a_family_of_another_class(estimate):
    rows = {"aircraft_type": "C172", "engine": "PT6A-114A"}, {"aircraft_type": "B06", "engine": "GE90-115BL"}
    flights = estimate(log_of(*rows, airport="LSZB", movement="circuit"))
    assert list(flights["basis"]) == ["type", "type"]
    assert list(flights["fuel"]) == ["avgas_100ll", "jet"]


@pytest.fixture
def fly(skyledger, write, estimate):
    """One circuit of each (maker, engine, designator), known only through a register in FOCA's layout."""

    def fly(aircraft):
        unstated = dict.fromkeys(["maker", "model", "category", "kind", "mtom"], "")
        rows = [
            unstated
            | {"mark": f"HB-{number}", "engine_maker": maker, "engine": engine, "designator": designator}
            for number, (maker, engine, designator) in enumerate(aircraft)
        ]
        skyledger("import_register", write(foca(*rows)))
        return estimate(
            log_of(*({"registration": row["mark"]} for row in rows), airport="LSZB", movement="circuit")
        )

    return fly


def test_a_stand_in_is_of_the_right_class_and_size(fly):
    flights = fly(
        [
            ("", "ROTAX 582", "FOX"),
            ("SOLO KLEINMOTOREN GMBH", "2350", "DISC"),
            ("", "O-200-A", "J3"),
            ("CONTINENTAL MOTORS, INC.", "A-65-8", "J3"),
            ("PIPISTREL", "E-811-268MVLC", "PIVE"),
        ]
    )
    assert list(flights["engine"]) == ["P-ROTAX-582", "P-ROTAX-582", "P-O-200", "P-O-200", ""]
    assert list(flights["basis"]) == ["register", "similar", "register", "similar", "unpowered"]
    rotax, solo, o_200, a_65, _ = flights["fuel_kg"]
    assert solo / rotax == pytest.approx(20 / 48, rel=0.1)  # kW
    assert a_65 / o_200 == pytest.approx(65 / 100, rel=0.01)  # hp
    assert flights.loc[4, "fuel_kg":"lead_kg"].tolist() == [0] * 9


@pytest.fixture
def swiss(samples):
    rows = csv_rows(samples / "registers/swiss_engine_names.csv")
    assert len(rows) == 279
    return rows


def class_of(name):
    return next((each for each, pattern in CLASSES.items() if re.match(pattern, name)), "piston")


def family_of(name):
    own = name if re.match(SAME_NAME, name) else ""
    return next((start for pattern, start in FAMILIES.items() if re.match(pattern, name)), own)


def test_every_engine_of_the_swiss_list_gets_its_family_or_its_class(catalogue, swiss):
    with_own_sheet = 0
    for row in swiss:
        name = row["engine"]
        (sheet,) = (engine.sheet for engine in catalogue.installed(engine_name(row["manufacturer"], name)))
        assert CLASS_OF[sheet.kind] == class_of(name), name
        assert sheet.is_measured == bool(family_of(name)), name
        assert re.match(rf"{family_of(name)}\b", sheet.name), name
        if sheet.is_measured or sheet.kind in sheets.HELICOPTER_KINDS:
            with_own_sheet += float(row["aircraft"])
        elif sheet.kind != sheets.ELECTRIC:
            assert catalogue.on_aeroplane(sheet)[0].kind == sheet.kind, name
    assert with_own_sheet / sum(float(row["aircraft"]) for row in swiss) == pytest.approx(2 / 3, abs=0.05)


def test_the_swiss_list_from_register_to_report(fly, catalogue, swiss):
    """Without the jets, whose cruise tables are slow to build."""
    rows = [row for row in swiss if class_of(row["engine"]) != "jet"]
    flights = fly([(row["manufacturer"], row["engine"], row["example_types"].split()[0]) for row in rows])
    for name, flight in zip((row["engine"] for row in rows), flights.itertuples(), strict=True):
        if class_of(name) == "electric":
            assert (flight.basis, flight.fuel_kg) == ("unpowered", 0), name
            continue
        used = catalogue.sheets[flight.engine]
        assert CLASS_OF[used.kind] == class_of(name), name
        assert (used.combustion == "two_stroke") == bool(re.match(TWO_STROKES, name)), name
        has_own_sheet = family_of(name) or used.kind in sheets.HELICOPTER_KINDS
        assert flight.basis == ("register" if has_own_sheet else "similar"), name


@pytest.mark.parametrize(
    ("old", "new", "warning"),
    [
        (
            "0.01,",
            "0.12,",
            "line 3, column fuel_flow_kg_s, value 0.12: for X-1, climb-out fuel flow is 10 times",
        ),
        ("1000,4", "1000,0.004", "line 4, column nox_g_kg, value 0.004: for X-1, NOx is at least 750 times"),
        ("0.012", "0.12", "line 2, column fuel_flow_kg_s, value 0.12: for X-1, fuel flow is far too high"),
    ],
)
def test_an_unlikely_figure_is_stored_with_a_warning_that_names_its_cell(skyledger, write, old, new, warning):
    said = skyledger("import_engines", write(SHEET.replace(old, new)))
    assert "1 added" in said.out
    assert warning in said.err
    assert said.err.count("Warning") == 1


def test_no_published_sheet_is_doubted(catalogue):
    assert [uid for uid, sheet in catalogue.sheets.items() if any(implausible_figures(sheet.modes))] == []
