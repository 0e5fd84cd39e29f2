"""The register of any State: its headers, a mapping, bad rows, snapshots and owners."""

import datetime as dt
import gzip
import json

import pytest
from django.apps import apps
from django.core.management import CommandError
from django.urls import reverse

from flights.models import HomeCountry, RegisterEntry, RegisterImport, RegisterSnapshot
from flights.register.marks import registers_of, with_prefix
from noise.models import RegisterNoise
from tasks.models import Upload
from tests.support.cases import case
from tests.support.pages import after_jobs, choose, link_to, send_file, text_of
from tests.support.registers import OWNER, STREET, faa_files, master_row, zipped
from tests.support.service import program, upload

pytestmark = pytest.mark.once

IMPORT_PAGE = "admin:flights_registerentry_import_file"
SHOWN = ("registration", "aircraft_type", "model", "engine", "engine_count", "aircraft_class", "mtom_kg")
CASES = {
    "register-ireland.csv": [
        ("EIXXA", "", "BOEING 737-8AS", "CFM INTERNATIONAL CFM56-7B26", 2, "", 74990),
        ("EIXXB", "", "SCHLEICHER ASK 18", "", None, "unpowered", 335),
    ],
    "register-australia.csv": [
        ("VHXXA", "SR22", "CIRRUS DESIGN SR22", "CONTINENTAL MOTORS IO-550-N", 1, "piston", 1633)
    ],
    "register-foca-2017.csv": [("HBXXA", "A320", "A320-214", "", 2, "jet", 73500)],
}
DUTCH = f"""Merk;Soort;Krachtbron;Gewicht;Owner;Van wie
PH-AAA;C172;O-320-E2A;1043;{OWNER};{STREET}
PH-AAB;C182;O-470-R;zwaar;{OWNER};{STREET}
"""
IRISH = "Registration Mark,Aircraft Model,MTOW,Registration Date,Fuel\n"


def stored(*fields):
    return list(RegisterEntry.objects.values_list(*fields))


def traces_of_owners():
    rows = [str(list(model._base_manager.values_list())) for model in apps.get_models() if _may_hold(model)]
    rows += [gzip.decompress(row.journal).decode() for row in RegisterImport.objects.all()]
    return [word for word in [*OWNER.upper().split(), STREET.upper()] if word in "".join(rows).upper()]


def _may_hold(model):
    return model._meta.app_label in ("tasks", "web") or model.__name__.startswith("Register")


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("door", ["command", "admin", "API"])
def test_a_register_is_read_as_it_is_published(skyledger, sign_in, name, door):
    prefix = "VH" if "australia" in name else ""
    content = case(name).read_text(encoding="utf-8")
    if door == "command":
        skyledger("import_register", case(name), "--prefix", prefix)
    elif door == "API":
        assert upload(program("staff"), content, to="aircraft/import", prefix=prefix)["status"] == "done"
    else:
        client = sign_in("staff")
        preview = send_file(client, reverse(IMPORT_PAGE), content, prefix=prefix, preview="on")
        assert CASES[name][0][2] in text_of(preview) and stored() == []
        choose(client, preview, "import")
    assert stored(*SHOWN) == CASES[name]


@pytest.mark.parametrize(
    "content",
    [
        "Kennzeichen;Muster;Luftfahrzeugart;Triebwerk;Anzahl Triebwerke;Eintragungsdatum;Halter\n"
        "D-KAAA;SF 25;Motorsegler;Rotax 912;1;13.04.2010;X",
        "Immatriculation;Modèle;Catégorie;Moteur;Nombre de moteurs;Date d'immatriculation;Propriétaire\n"
        "F-CAAA;SF 25;Motoplaneur;Rotax 912;1;13/04/2010;X",
        "Marche;Modello;Categoria;Tipo motore;Numero motori;Data immatricolazione;Esercente\n"
        "I-AAAA;SF 25;Motoaliante;Rotax 912;1;13/04/2010;X",
    ],
    ids=["German", "French", "Italian"],
)
def test_usual_headers(skyledger, write, content):
    assert "not read" not in skyledger("import_register", write(content)).err
    fields = ("model", "aircraft_class", "engine", "engine_count", "valid_from")
    assert stored(*fields) == [("SF 25", "motor_glider", "Rotax 912", 1, dt.date(2010, 4, 13))]


@pytest.mark.parametrize("header", ["MTOW (lb)", "MTOW\uff08lb\uff09"])
def test_pounds_are_converted(skyledger, write, header):
    skyledger("import_register", write(f"Mark,Model,{header}\nC-FAAA,172N,2300\n"))
    assert stored("mtom_kg") == [(pytest.approx(1043.3, abs=0.1),)]


def test_marks_without_their_prefix_are_refused(skyledger):
    with pytest.raises(CommandError, match=r"lack their nationality prefix: XXA\. Give it with --prefix"):
        skyledger("import_register", case("register-australia.csv"))


def test_prefixes():
    written = ["XXA", "VHA", "VH-XXA", "vhxxa", "ZK-XXA"]
    assert [with_prefix(mark, "VH") for mark in written] == ["VHXXA", "VHVHA", "VHXXA", "VHXXA", "ZKXXA"]
    marks = ["DEABC", "D2345", "D2ABC", "CSABC", "CFABC", "N1", "HB123", "EJABC"]
    assert [registers_of([mark])[0] for mark in marks] == ["D", "D", "D2", "CS", "C", "FAA", "FOCA", "EI"]


def test_no_engine_burns_nothing_unless_the_type_has_one(skyledger, write, estimate):
    skyledger("import_register", case("register-no-engine.csv"))
    skyledger("import_register", write("registration,aircraft_type,engine_count\nEI-XXD,C172,0\n"))
    HomeCountry.objects.update(code="IE")
    log = case("register-no-engine-flights.csv").read_text() + "2024-06-01,EIDW,EINN,EI-XXD\n"
    flights = estimate(log)
    assert set(flights.loc[flights["lto_fuel_kg"] > 0, "registration"]) == {"EIXXD"}


def test_a_noise_level_may_have_its_unit(skyledger):
    skyledger("import_register", case("register-foca-cells.csv"))
    levels = dict(RegisterNoise.objects.values_list("registration", "level_db"))
    assert (levels["HB9101"], levels["HBXXP"], levels["HBXXJ"]) == (60, 73.4, None)
    assert dict(stored("registration", "engine_kind"))["HB9102"] == "electric"


def test_a_mapping_is_remembered_until_its_import_is_withdrawn(skyledger, write):
    file = write(DUTCH)
    with pytest.raises(CommandError, match="no column registration and no column aircraft_type"):
        skyledger("import_register", file)
    with pytest.raises(CommandError, match="never read, so you cannot map Owner"):
        skyledger("import_register", file, "--map", "registration=Merk", "--map", "model=Owner")
    mapping = ["--map", "registration=Merk", "--map", "aircraft_type=Soort"]
    skyledger("import_register", file, *mapping, "--set", "fuel=mogas")
    assert (
        "with the mapping of import" in skyledger("import_register", write(DUTCH.replace("-AA", "-BB"))).out
    )
    assert stored("registration", "fuel")[1:3] == [("PHAAB", "mogas"), ("PHBBA", None)]
    for number in RegisterImport.objects.values_list("pk", flat=True):
        skyledger("withdraw_register", number, "--reason", "A trial")
    with pytest.raises(CommandError, match="no column registration"):
        skyledger("import_register", file)
    assert stored() == []


def test_the_mapper_suggests_previews_and_keeps_nothing_of_owners(sign_in):
    client = sign_in("staff")
    refused = send_file(client, reverse(IMPORT_PAGE), DUTCH, preview="on")
    mapper = client.get(link_to(refused, "Columns and options"))
    form = mapper.context["form"]
    assert {field.label: field.value() for field in form.groups()["columns"]} == {
        "Merk": "registration",
        "Soort": "aircraft_type",
        "Krachtbron": "engine",
        "Gewicht": "",
        "Van wie": "",
    }
    assert traces_of_owners() == []

    answers = {field.html_name: field.value() or "" for field in form} | {"column_3": "mtom_kg"}
    with_bad_row = after_jobs(client, client.post(mapper.request["PATH_INFO"], answers))
    preview = choose(client, with_bad_row, "skip")
    assert "Left out line 3, column Gewicht: not a number" in text_of(preview)
    assert not RegisterImport.objects.exists()
    choose(client, preview, "import")
    assert stored("registration", "engine", "mtom_kg") == [("PHAAA", "O-320-E2A", 1043)]
    assert Upload.objects.values_list("compressed", "sample").get() == (None, None)
    assert traces_of_owners() == []


def test_the_api_maps_sets_skips_and_previews(db):
    client = program("staff")
    options = {
        "columns": json.dumps({"registration": "Merk", "aircraft_type": "Soort", "mtom_kg": "Gewicht"}),
        "set": json.dumps({"engine_count": "1"}),
        "skip_bad_rows": True,
    }
    preview = upload(client, DUTCH, to="aircraft/import", preview=True, **options)["result"]
    assert (preview["skipped_rows"], stored()) == (1, [])
    assert not Upload.objects.exclude(compressed=None).exists()
    upload(client, DUTCH, to="aircraft/import", **options)
    assert stored("registration", "engine_count") == [("PHAAA", 1)]


def test_the_maker_of_a_homebuilt_is_not_stored(skyledger, write):
    skyledger("import_register", write(f"Mark,Manufacturer,Model\nEI-AAA,{OWNER},RV-7\nEI-AAB,Cessna,172N\n"))
    assert stored("model") == [("RV-7",), ("CESSNA 172N",)]


@pytest.mark.parametrize("cell", [OWNER, "Zumbrunnen", "ZUMBRUNNEN", "Zumbrunnen-Li", STREET])
def test_a_refusal_does_not_quote_an_owner_whose_cell_has_slipped(db, cell):
    job = upload(program("staff"), f"Mark,Model,MTOW,Owner\nEI-AAA,172N,{cell}\n", to="aircraft/import")
    assert job["error"]["problems"] == [
        {"line": 2, "column": "MTOW", "value": "(text)", "reason": "not a number"}
    ]
    assert traces_of_owners() == []


@pytest.mark.parametrize("cell", ["-5", "#REF!", "EI-AAB", "13-Apr-2010"])
def test_a_refusal_quotes_a_cell_that_is_no_name(skyledger, write, cell):
    with pytest.raises(CommandError, match=f"column MTOW, value '{cell}'"):
        skyledger("import_register", write(f"Mark,Model,MTOW,Owner\nEI-AAA,172N,{cell},X\n"))


def test_a_warning_does_not_quote_an_owner_whose_cell_has_slipped(db):
    rows = "EI-AAA,172N,Zumbrunnen\nEI-AAB,172N,Parked,X\nEI-AAC,172N,Parked,X\n"
    job = upload(program("staff"), "Mark,Model,Status,Owner\n" + rows, to="aircraft/import")
    assert "count as registered: Parked, the one on line 2." in job["result"]["warnings"][0]
    assert traces_of_owners() == []


def test_rows_that_clash_are_left_out_but_an_ambiguous_date_is_not(skyledger, write):
    rows = "EI-AAA,172N,,,\nEI-AAA,182P,,,\nEI-AAB,172N,,,,too,long\nEI-AAC,172N,,13/04/65,\n"
    said = skyledger("import_register", write(IRISH + rows), "--skip-bad-rows")
    assert all(f"Left out line {line}" in said.err for line in (3, 4, 5))
    assert stored("registration", "model") == [("EIAAA", "172N")]
    with pytest.raises(CommandError, match="--date-order"):
        rows = "EI-BBA,172N,,,\nEI-BBB,172N,,03/04/2010,\n"
        skyledger("import_register", write(IRISH + rows), "--skip-bad-rows")


def test_snapshots_of_one_state_leave_the_others_and_bad_rows_alone(skyledger, write):
    def load(rows, day):
        skyledger("import_register", write(IRISH + rows), "--as-of", day, "--skip-bad-rows")

    load("EI-AAA,172N,,,mogas\nEI-AAB,172N,,,\nEI-AAC,172N,,,\n", "2022-12-31")
    load("G-AAAA,172N,,,\n", "2023-06-30")
    before = stored()
    load("EI-AAA,172N,,,mogas\nEI-AAB,172N,heavy,,\n", "2023-12-31")
    assert stored("registration", "fuel", "valid_to") == [
        ("EIAAA", "mogas", None),
        ("EIAAB", None, None),
        ("EIAAC", None, dt.date(2023, 12, 30)),
        ("GAAAA", None, None),
    ]
    skyledger("withdraw_register", RegisterImport.objects.first().pk, "--reason", "A trial")
    assert stored() == before


def test_an_older_swiss_layout_is_a_snapshot_of_the_same_register(skyledger):
    skyledger("import_register", case("register-foca-2017.csv"), "--as-of", "2017-12-31")
    assert RegisterSnapshot.objects.get().source == "FOCA"


def test_a_bad_row_of_the_faa_can_be_left_out(skyledger, write):
    files = zipped(faa_files(master_row("1A"), master_row("2B", since="20101340")))
    assert "Left out line 3" in skyledger("import_register", write(files), "--skip-bad-rows").err
    assert stored("registration") == [("N1A",)]


@pytest.mark.parametrize(("cell", "read"), [("2", ("", 2)), ("2 x IO-550-B", ("2 x IO-550-B", None))])
def test_a_column_of_engines_holds_their_number_or_their_name(skyledger, write, cell, read):
    skyledger("import_register", write(f"Mark,Model,Engines\nG-ABCD,Baron 58,{cell}\n"))
    assert stored("engine", "engine_count") == [read]


def test_a_row_for_each_owner_is_one_aircraft(skyledger, write):
    content = "Immatriculation;Modèle;Propriétaire\nF-GABC;DR 400/120;A\nF-GABC;DR 400/120;B\n"
    assert "count once: FGABC." in skyledger("import_register", write(content)).err
    assert stored("registration") == [("FGABC",)]
