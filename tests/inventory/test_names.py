"""What a flight counts as when a name is not known, or says little."""

import pytest

from engines.models import load_catalogue
from engines.origins import csv_rows, own_file
from flights.models import AircraftType, Airport
from flights.models.airports import airport_codes
from flights.names.type_names import load_type_matcher, type_guesser
from flights.names.unknown import unknown_names
from inventory.method.record.aircraft import AircraftEvidence, DataIssue, Registered
from inventory.models import Run
from inventory.runs.reference import base_record, load_resolver
from inventory.work_queue.advice import Adviser
from inventory.work_queue.items import items_of
from tests.support.cases import case
from tests.support.logs import log_of

pytestmark = [pytest.mark.django_db, pytest.mark.once]

GUESSES = {
    "777-222B": "B772",
    "777-300ERSF": "B77W",
    "747-400E": "B744",
    "Boeing 747 Freighter": "B744",
    "B737-XYZ": "B738",
    "A330-XYZ": "A333",
    "CRJ-600": "CRJ2",
    "Citation Foo": "C56X",
    "Piper Cherokee": "P28A",
    "Cessna 560 Citation Excel": "C560",
    "Grand Commander 680FL": "AC68",
    "Skyhawk": "C172",
    "ASK 21 (club)": "GLID",
    "Acme PA-18-150": "PA18",
}
NO_GUESSES = ["", "-", "ZZZZ", "XXXX", "HB-KOF", "N747XY", "BTS 999", "206", "340Z", "Cessna", "Cessna 738"]


def test_an_unknown_name_falls_back_to_its_model_or_family():
    guesser = type_guesser(load_type_matcher())
    found = {text: guesser.guess(text) for text in GUESSES}
    assert {text: guess and guess.designator for text, guess in found.items()} == GUESSES
    assert all(guess.is_guess and "guess" in guess.why for guess in found.values())
    assert [text for text in NO_GUESSES if guesser.guess(text)] == []


def test_every_family_has_a_type_with_an_engine():
    usual = {row["designator"] for row in csv_rows(own_file("flights", "type_families.csv"))}
    assert usual - set(AircraftType.objects.exclude(engine="").values_list("pk", flat=True)) == set()


@pytest.mark.slow
def test_the_variants_in_a_count_of_landings(skyledger):
    skyledger("init", "--country", "US")
    flags = ("--airport", "SFO", "--report", "flights", "--format", "csv")
    table = skyledger("estimate", case("model-variants.csv"), *flags).table()
    types = ["B772", "B772", "B744", "B744", "B744", "CRJ2", "MD83", "BE99", "SW4"]
    assert list(table["aircraft_type"]) == types


def test_a_guess_is_warned_of_and_reaches_the_work_queue(skyledger, write):
    [warning] = unknown_names([], ["PA-28-999"], [])
    assert "PA-28-999 as P28A" in warning
    rows = [{"aircraft_type": name} for name in ("PA-28-999", "ASK 21 XYZ", "ASK 21")]
    skyledger("import_movements", write(log_of(*rows, origin="LSZB", destination="LSGG")))
    skyledger("compute", "--year", 2024)
    run = Run.objects.get()
    items = [item for item in items_of(run) if item.kind == "type"]
    advised = {item.name: (item.cause, Adviser(run).advise(item).suggestion.aircraft_type) for item in items}
    assert advised == {"PA-28-999": ("guessed", "P28A"), "ASK 21 XYZ": ("guessed", "GLID")}


def test_a_logs_count_of_0_engines_holds_unless_something_contradicts_it(estimate):
    rows = [
        {"aircraft_type": "Acme Cloud", "engine_count": 0},
        {"aircraft_type": "Acme Cloud"},
        {"aircraft_type": "C172", "engine_count": 0},
        {"aircraft_type": "Acme Cloud", "engine_count": 0, "engine": "PF01"},
    ]
    table = estimate(log_of(*rows, origin="LSZB", destination="LSGG"))
    assert list(table["basis"]) == ["unpowered", "class", "type", "logged"]
    assert list(table["engine_count"]) == [0, 1, 1, 1]


def test_other_evidence_of_the_aircraft():
    resolver = load_resolver(base_record([]).classes)

    def flown_as(**evidence):
        resolution = resolver.resolve(AircraftEvidence(**evidence))
        return resolution.airframe and resolution.airframe.designator

    assert flown_as(registered=Registered("Acme Cloud", engine_count=0)) is None
    assert flown_as(registered=Registered("C172", engine_count=0)) == "C172"
    assert flown_as(engine_count=0, flies_far=True) == "A320"
    assert flown_as(engine_count=0, aircraft_class="airliner") == "A320"
    assert flown_as(aircraft_type="Hubschrauber") == "AS50"
    assert flown_as(aircraft_type="Motorsegler") == "DIMO"
    assert flown_as(aircraft_type="Metroliner XYZ", aircraft_class="airliner") == "SW4"
    assert flown_as(registered=Registered(model="Acme Citation", aircraft_class="piston")) == "C172"
    assert flown_as(registered=Registered("LAE1", engine="Acme 1")) is None  # an electric type
    assert flown_as(registered=Registered("GLID", engine="Acme 1")) == "DIMO"
    assert flown_as(aircraft_type="Discus", registered=Registered("DISC", engine="Solo 2350")) == "DISC"
    assert flown_as(aircraft_type="LS8", registered=Registered("LS8", engine="Solo 2350")) == "LS8"


def test_a_guess_in_the_register_does_not_set_its_engine_aside():
    entry = Registered(model="Piper Cherokee", engine="PF12")
    resolver = load_resolver(base_record([]).classes)
    resolution = resolver.resolve(AircraftEvidence(entry, aircraft_type="P28B"))
    assert (resolution.aircraft_type, resolution.basis) == ("P28B", "register")
    guessed = resolver.resolve(AircraftEvidence(entry))
    assert guessed.issues == (DataIssue("type", "Piper Cherokee", "guessed"),)


def test_diesels_motors_and_small_turbines_burn_no_gasoline(skyledger):
    skyledger("import_register", case("register-foca-cells.csv"), "--as-of", "2024-01-01")
    flags = ("--report", "flights", "--format", "csv")
    table = skyledger("estimate", case("register-foca-flights.csv"), *flags).table()
    assert list(table["fuel"]) == ["none", "none", "jet", "jet"]

    catalogue = load_catalogue()
    fuels = {
        "jet": ["E4", "THIELERT CENTURION 4.0", "DELTA HAWK DW180VA", "Acme Diesel", "PBS TP100"],
        "none": ["LANGE EA42", "SIEMENS SP55D", "Moteur électrique"],
    }
    for fuel, names in fuels.items():
        assert {catalogue.installed(name)[0].sheet.fuel for name in names} == {fuel}
    assert catalogue.find("RB211-535 E4").kind == "jet"


def test_brazils_newer_codes_are_known():
    codes = airport_codes()
    origins = [codes.get(row["origin"]) for row in csv_rows(case("brazil-codes.csv"))]
    assert origins == ["SWSI", "SWJI", "SSZW", "SSPB", "SWRD", "SBSO", "SWUY"]
    sorriso = Airport.objects.get(code="SBSO")
    assert (sorriso.country, sorriso.time_zone) == ("BR", "America/Cuiaba")


def test_the_warning_of_an_unknown_airport_names_the_step_that_adds_it():
    [warning] = unknown_names(["SBXQ"], [], [])
    assert "importing a table under Airports" in warning
