"""FOCA's and the FAA's registers, as snapshots of a day."""

import datetime as dt
import itertools
import random
import re
import zlib

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError
from django.urls import reverse

from flights.models import RegisterEntry, RegisterSnapshot
from flights.moments import DAY
from flights.register.timeline import Facts, Listing, sightings, timeline
from tasks.models import Upload
from tests.support.logs import log_of
from tests.support.pages import after_jobs, text_of
from tests.support.registers import OWNER, STREET, faa_files, foca, master_row, zipped
from web.models import Edit

DIESEL = {"engine_maker": "TECHNIFY MOTORS GMBH", "engine": "TAE 125-02-99"}
SUCCESSOR = {"since": "15.09.2023", "model": "R182", "designator": "C82R", "engine": "O-540-J3C5D"}
OTHER = {"mark": "HB-CAB"}
# HB-KOF gets a diesel between the first two, and passes to another aircraft before the third.
YEARS = {
    "2020-12-31": foca({}, OTHER),
    "2022-01-01": foca(DIESEL, OTHER),
    "2024-12-31": foca(DIESEL | {"status": "Deregistered", "until": "30.06.2023"}, SUCCESSOR),
}
HISTORY = [
    ("HBCAB", "AVCO LYCOMING O-320-H2AD", "2010-03-04", "2024-12-30"),
    ("HBKOF", "AVCO LYCOMING O-320-H2AD", "2010-03-04", "2021-12-31"),
    ("HBKOF", "TECHNIFY MOTORS TAE 125-02-99", "2022-01-01", "2023-06-30"),
    ("HBKOF", "AVCO LYCOMING O-540-J3C5D", "2023-09-15", None),
]
US_FLEET = faa_files(
    master_row("172AB"),
    master_row("214CD", "2073450", "17040"),
    master_row("737EF", "13844CB", "13802"),
    master_row("737GH", "13844CB", "30030"),
    master_row("7RV", "05600AB", "99001", kit="VANS AIRCRAFT INC,RV-7"),
    master_row("21K", "3850110", "00000", since=""),
)


@pytest.fixture
def load(skyledger, write):
    def load(content, day="2024-12-31"):
        return skyledger("import_register", write(content), "--as-of", day)

    return load


@pytest.fixture
def correct(sign_in):
    """Staff edit the only entry in the admin."""

    def correct(**changes):
        client = sign_in("administrator")
        url = reverse("admin:flights_registerentry_change", args=[RegisterEntry.objects.get().pk])
        shown = client.get(url).context["adminform"].form.initial
        values = {name: value for name, value in shown.items() if value is not None}
        assert client.post(url, values | changes).status_code == 302

    return correct


def stored(*fields):
    rows = RegisterEntry.objects.values_list(*fields)
    return [tuple(str(cell) if isinstance(cell, dt.date) else cell for cell in row) for row in rows]


def history():
    return stored("registration", "engine", "valid_from", "valid_to")


def circuits(*marks):
    return log_of(*({"registration": mark} for mark in marks), airport="LSZB", movement="circuit")


def test_a_row_of_focas_file(load):
    said = load(foca())
    assert said.out.startswith("The FOCA register as of 2024-12-31\n1 register entry: 1 added")
    assert said.err == ""
    assert stored(
        "registration", "aircraft_type", "model", "engine", "mtom_kg", "valid_from", "valid_to"
    ) == [("HBKOF", "C172", "CESSNA AIRCRAFT 172N", "AVCO LYCOMING O-320-H2AD", 1043, "2010-03-04", None)]


def test_focas_gliders_balloons_and_mixed_engines(load, estimate):
    glider = {"designator": "GLID", "category": "Glider", "model": "", "engine_maker": ""}
    aircraft = {
        "HB-1": glider | {"engine": "", "kind": ""},
        "HB-2": glider | {"engine": "SOLO 2350"},
        "HB-3": glider | {"engine": "Unheard-of 40", "kind": "Electric"},
        "HB-BAL": {"designator": "BALL", "category": "Balloon (Hot-air)", "engine": "Mk 4 Burner"},
        "HB-GAA": {
            "designator": "BE58",
            "engine_maker": "TCM, INC., LYCOMING",
            "engine": "IO-550-C, IO-540-K",
        },
    }
    assert load(foca(*(cells | {"mark": mark} for mark, cells in aircraft.items()))).err == ""
    flights = estimate(circuits(*aircraft)).set_index("registration")
    assert list(flights["engine_count"]) == [0, 1, 0, 0, 2]
    assert list(flights["fuel"]) == ["none", "mogas", "none", "none", "avgas_100ll"]
    assert flights["lto_fuel_kg"]["HBGAA"] == pytest.approx(7.53 + 5.63, rel=0.01)  # FOCA 2007


def test_a_glider_of_unknown_type_has_one_engine(load):
    load(foca({"designator": "ZZZZ", "category": "Glider", "engine": "MD-TJ42", "kind": "Jet"}))
    assert stored("aircraft_type", "aircraft_class", "engine_count") == [("", "motor_glider", 1)]


def test_accents_may_be_separate_characters(load):
    load(foca({"engine_maker": "SOCIE\u0301TE\u0301 JPX", "engine": "4T60"}))
    assert stored("engine") == [("JPX 4T60",)]


def test_what_is_left_out_or_in_doubt_is_said(load):
    content = foca(
        {},
        SUCCESSOR,
        {"mark": "HB-RES", "status": "Reserved"},
        {"mark": "HB-ODD", "designator": "QQQQ", "engine": "Mystery 9", "since": "13.01.2025"},
    )
    warnings = load(content.decode("utf-16").replace(" MTOM", " Mass").encode() + b"Total;4\r\n").err
    for words in (
        "were skipped: 6",
        "lacks these columns, and was read without them: MTOM",
        "Left out 1 row, because the registration is only reserved",
        "by which aircraft it was used: HBRES.",
        "the newest is taken: HBKOF",
        "registered on 2025-01-13, after the snapshot's date",
        "from elsewhere: QQQQ",
        "a default applies: AVCO LYCOMING Mystery 9",
    ):
        assert words in warnings
    assert stored("registration", "aircraft_type") == [("HBKOF", "C82R"), ("HBODD", "QQQQ")]


@pytest.mark.parametrize("given", ["ZIP file", "folder", "MASTER"])
def test_the_faas_three_files(skyledger, write, tmp_path, given):
    files = US_FLEET | {"DEREG.txt": b"N-NUMBER,NAME,\r\n", "ardata.pdf": b"%PDF"}
    paths = {name: write(content, name) for name, content in files.items()}
    path = {"ZIP file": write(zipped(files), "faa.zip"), "folder": tmp_path, "MASTER": paths["MASTER.txt"]}
    assert "6 added" in skyledger("import_register", path[given]).out
    assert stored("registration", "model", "engine", "engine_count", "engine_kind", "valid_from") == [
        ("N172AB", "CESSNA 172N", "LYCOMING 0-320 SERIES", 1, "piston", "2010-03-04"),
        ("N214CD", "CESSNA 414", "CONT MOTOR TSIO-520-NB", 2, "piston", "2010-03-04"),
        ("N21K", "SCHLEICHER ASK-21", "", None, "", None),
        ("N737EF", "BOEING 737-7H4", "CFM INTL CFM56-7B24", 2, "jet", "2010-03-04"),
        ("N737GH", "BOEING 737-7H4", "GE CFM56 SERIES", 2, "jet", "2010-03-04"),
        ("N7RV", "VANS AIRCRAFT RV-7", "ACME TWIN 40 (two-stroke)", 1, "piston", "2010-03-04"),
    ]


def test_us_aircraft_fly_on_their_engines(load, estimate):
    load(zipped(US_FLEET))
    flights = estimate(circuits("N172AB", "N214CD", "N7RV", "N21K"))
    assert list(flights["aircraft_type"][:3]) == ["C172", "C414", "RV7"]
    assert list(flights["engine"]) == ["P-O-320-E2A", "P-TSIO-520-WB", "P-ROTAX-582", ""]
    assert list(flights["basis"]) == ["register", "register", "similar", "unpowered"]


def test_the_faas_real_engine_file(load, samples):
    real = (samples / "registers/faa_ENGINE.txt").read_bytes()
    codes = [line[:5] for line in real.decode("utf-8-sig").splitlines()[1:]]
    files = faa_files(
        *(master_row(code, engine=code) for code in codes[::100]), master_row("1", engine="00401")
    )
    said = load(zipped(files | {"ENGINE.txt": real}))
    assert len(codes) == 4751
    assert "49 added" in said.out
    assert "lacks" not in said.err
    assert "gives a code" not in said.err
    entry = RegisterEntry.objects.get(registration="N1")
    assert (entry.engine, entry.engine_kind, entry.engine_rating) == ("HIDR MARK III", "piston", 95)


def test_a_code_that_the_other_files_lack_is_named(load):
    warnings = load(zipped(faa_files(master_row("1A", airframe="7"), master_row("2B", engine="7")))).err
    assert "For 1 registration, MASTER.txt gives a code that is not in ACFTREF.txt: N1A" in warnings
    assert "For 1 registration, MASTER.txt gives a code that is not in ENGINE.txt: N2B" in warnings
    assert stored("model", "engine") == [("", "LYCOMING 0-320 SERIES"), ("CESSNA 172N", "")]


def test_a_new_engine_and_a_reused_mark_leave_earlier_years_right(load, skyledger, write, computed, estimate):
    days = ({"date": f"{year}-06-01"} for year in (2020, 2022, 2024))
    log = log_of(*days, airport="LSZB", movement="circuit", registration="HB-KOF")
    skyledger("import_movements", write(log))
    load(YEARS["2020-12-31"], "2020-12-31")
    load(YEARS["2022-01-01"], "2022-01-01")
    assert "leaves out 1 registration" in load(YEARS["2024-12-31"]).err
    assert list(computed("flights", 2020)["engine"]) == ["P-O-320-E2A"]
    assert estimate(log)[["aircraft_type", "engine", "fuel"]].to_numpy().tolist() == [
        ["C172", "P-O-320-E2A", "avgas_100ll"],
        ["C172", "P-TAE-125-01", "jet"],
        ["C82R", "P-O-540-J3C5D", "avgas_100ll"],
    ]


def test_a_us_mark_that_passes_to_an_airliner(load):
    load(zipped(faa_files(master_row("1A", "13844CB", "13802", since="20220510"))))
    load(zipped(faa_files(master_row("1A"))), "2020-12-31")
    assert stored("model", "valid_from", "valid_to") == [
        ("CESSNA 172N", "2010-03-04", "2022-05-09"),
        ("BOEING 737-7H4", "2022-05-10", None),
    ]


@pytest.mark.parametrize("order", list(itertools.permutations(YEARS))[1::2], ids=" ".join)
def test_any_order_gives_the_same_entries(load, order):
    for day in order:
        load(YEARS[day], day)
    assert history() == HISTORY


def invented_snapshots(chance):
    """Four snapshots of a mark that up to three aircraft hold in turn. Some list the earlier holders too."""
    days = [dt.date(2000, 1, 1) + number * DAY for number in range(60)]
    turns = [*sorted(chance.sample(days[::2], chance.randint(1, 6))), dt.date.max]
    engines = {day: chance.choice("AB") for day in days[::10]}

    def facts(since, day):
        engine = engines[max(changed for changed in engines if changed <= day)]
        return Facts("C172", "", engine, None, "", "", None, None, since)

    return {
        day: [
            Listing(facts(since, min(day, until)), until if until < day else None)
            for since, until in zip(turns[::2], turns[1::2], strict=False)
            if since < day and (day < until or lists_earlier)
        ]
        for day in chance.sample(days[1::2], 4)
        for lists_earlier in [chance.random() < 0.5]
    }


def test_any_history_in_any_order_agrees_with_every_snapshot():
    for seed in range(100):
        snapshots, results = invented_snapshots(random.Random(seed)), set()
        for order in itertools.permutations(snapshots):
            periods = []
            for count, day in enumerate(order):
                seen = sightings(periods, order[:count]) + [(day, row) for row in snapshots[day]]
                periods = timeline(seen, sorted(order[: count + 1]))
            results.add(
                tuple((period.facts, period.valid_from, period.valid_to or dt.date.max) for period in periods)
            )
        assert len(results) == 1, seed
        for day, rows in snapshots.items():
            holders = [facts for facts, first, last in min(results) if first <= day <= last]
            assert holders == [row.facts for row in rows if not row.deregistered_on], seed


@pytest.mark.parametrize("content", [YEARS["2024-12-31"], zipped(US_FLEET)], ids=["FOCA", "FAA"])
def test_the_same_file_again_changes_nothing(load, content):
    load(content)
    before = stored(), Edit.objects.count()
    assert " 0 added, 0 changed" in load(content).out
    assert (stored(), Edit.objects.count()) == before
    entries = history()
    assert " 0 added, 0 changed" in load(content, "2025-06-30").out
    assert history() == entries


def test_a_register_in_two_parts_of_one_day(load):
    load(foca({}, OTHER), "2020-12-31")
    assert "import the rest with the same date" in load(foca({})).err
    load(foca(OTHER))
    assert stored("registration", "valid_to") == [("HBCAB", None), ("HBKOF", None)]


def test_a_correction_is_kept_until_the_mark_passes_on(load, correct):
    load(foca(), "2020-12-31")
    correct(engine="O-360-A4M", fuel="mogas")
    said = load(foca(DIESEL), "2022-01-01").out
    assert re.search("Skipped: HBKOF from 2010-03-04: an entry from staff .* says .*TAE 125-02-99", said)
    assert stored("engine", "fuel", "valid_to") == [("O-360-A4M", "mogas", None)]
    assert "Staff's entry HBKOF from 2010-03-04 now ends on 2023-09-14" in load(foca(SUCCESSOR)).err
    assert stored("aircraft_type", "fuel", "valid_from", "valid_to") == [
        ("C172", "mogas", "2010-03-04", "2023-09-14"),
        ("C82R", None, "2023-09-15", None),
    ]


def test_a_corrected_engine_is_not_held_to_the_former_ones_rating(load, correct, estimate):
    load(zipped(faa_files(master_row("1A"))))
    correct(engine="TIO-540-AE2A")
    assert list(estimate(circuits("N1A"))["engine"]) == ["P-TIO-540-J2B2"]


@pytest.mark.parametrize("own_first", [True, False])
@pytest.mark.parametrize(
    ("days", "expected"),
    [
        (",", [("mogas", None, None)]),
        (
            "2015-01-01,2015-12-31",
            [
                (None, "2010-03-04", "2014-12-31"),
                ("mogas", "2015-01-01", "2015-12-31"),
                (None, "2016-01-01", None),
            ],
        ),
    ],
)
def test_a_table_of_ones_own_beats_a_snapshot(load, skyledger, write, own_first, days, expected):
    own = write(f"registration,aircraft_type,fuel,valid_from,valid_to\nHB-KOF,C172,mogas,{days}\n")
    if not own_first:
        load(foca())
    warnings = skyledger("import_register", own).err
    assert ("replace the FOCA register's entries of: HBKOF" in warnings) != own_first
    if own_first:
        load(foca())
    assert stored("fuel", "valid_from", "valid_to") == expected
    load(foca())
    assert stored("fuel", "valid_from", "valid_to") == expected


def test_the_admin_imports_both_and_keeps_nothing_of_owners(sign_in):
    client = sign_in("administrator")
    homebuilt = {"mark": "HB-YAA", "category": "Homebuilt Airplane", "maker": OWNER}
    for content, words in (
        (foca({}, homebuilt), "The FOCA register as of 2024-12-31 2 register entries: 2 added"),
        (zipped(US_FLEET), "The FAA register as of 2024-12-31 6 register entries: 6 added"),
        (foca({"mtom": "heavy"}), "MTOM (text) not a number"),
    ):
        form = {"file": SimpleUploadedFile("register", content), "as_of": "2024-12-31"}
        sent = client.post(reverse("admin:flights_registerentry_import_file"), form)
        assert words in text_of(after_jobs(client, sent))
    assert list(RegisterSnapshot.objects.values_list("imported_by", flat=True)) == ["administrator"] * 2
    assert [zlib.decompress(row.compressed) for row in Upload.objects.exclude(compressed=None)] == []
    everything = "".join(str(list(model._base_manager.values_list())) for model in apps.get_models()).upper()
    assert "HBYAA" in everything
    assert [word for word in [*OWNER.upper().split(), STREET.upper()] if word in everything] == []


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (foca({}, {"mark": ""}), "line 3, column Registration, value '': must not be empty"),
        (foca({}, {"mtom": "-5"}), "line 3, column MTOM, value '-5': must be between 0 and 700,000"),
        (foca({}, {"since": "31.02.2020"}), "line 3, column Date of Registration, value '31.02.2020': "),
        (
            foca({}, {"until": "01.01.2001", "status": "Deregistered"}),
            "line 3, column Date of Deregistration, value '01.01.2001': before the date of registration",
        ),
        (foca({"status": "Reserved"}), "lists no registered aircraft"),
        (foca().decode("utf-16").replace(" Engine;", " Motor;"), "has no column Engine."),
        (
            zipped(faa_files(master_row("1A"), master_row("2B", since="20101340"))),
            "line 3, column CERT ISSUE DATE",
        ),
        (zipped({name: US_FLEET[name] for name in ("MASTER.txt", "ENGINE.txt")}), "has no file ACFTREF"),
        (zipped(US_FLEET)[:-30], "is damaged"),
        (US_FLEET["MASTER.txt"], "is only one of the FAA's three files"),
        (US_FLEET["ENGINE.txt"], "is only one of the FAA's three files"),
    ],
    ids=lambda value: value[:40] if isinstance(value, str) and "\n" not in value else "",
)
def test_a_bad_file_is_refused_whole(load, content, message):
    with pytest.raises(CommandError, match=re.escape(message)):
        load(content)
    assert stored() == []
    assert not RegisterSnapshot.objects.exists()


@pytest.mark.parametrize(("day", "message"), [("2999-01-01", "and today"), ("June", "is not a date such as")])
def test_a_bad_date_is_refused(load, day, message):
    with pytest.raises(CommandError, match=message):
        load(foca(), day)
