"""Gliders, motor gliders and ultralights by the names that clubs write."""

import pytest

from engines.origins import Origin, csv_rows, own_file
from flights.models import AircraftType
from flights.names.type_names import load_type_matcher

pytestmark = [pytest.mark.django_db, pytest.mark.once]

NAMES = {
    "GLID": [
        *("ASK 21", "ASK21", "Schleicher ASK-21 B", "ASK 13", "ASK 18", "Ka 8", "K 8b", "Ka 6 CR", "ASW 19"),
        *("LS 4", "LS4-b", "LS 8", "LS 8-18", "LS1-f", "Discus", "Discus 2b", "Discus CS", "Duo Discus XL"),
        *("Duo Discus", "Arcus", "Ventus 2cx", "DG-1000", "DG 1000 S", "DG-300 Elan", "DG-808 S", "Pégase"),
        *("Astir CS", "Grob G 103 Twin II", "Twin Astir", "Std. Cirrus", "SZD-50-3 Puchacz", "L-13 Blaník"),
        *("Pilatus B4", "Planeur", "Discus 2c FES", "Schempp-Hirth Flugzeugbau GmbH Janus C"),
    ],
    "AS21": ["ASK 21 Mi"],
    "DISC": ["Discus 2cT", "Discus bT"],
    "DUOD": ["Duo Discus XLT"],
    "ARCP": ["Arcus M", "Arcus T"],
    "ARCE": ["Arcus E"],
    "DG1T": ["DG-1001 M", "DG 1000T"],
    "DG80": ["DG-808 C"],
    "LS8": ["LS 8-st"],
    "SF25": ["SF 25", "SF 25 C", "SF-25C Falke", "C-Falke"],
    "DIMO": ["Dimona", "Super Dimona", "HK 36 TTC", "H36 Dimona"],
    "C42": ["C42", "C 42 B", "Ikarus C42 CS", "Comco Ikarus C-42"],
    "FDCT": ["CT", "CTSW", "Flight Design CTLS"],
    "SF34": ["SF34", "SF 34"],
}


def test_names_get_their_designator_and_are_no_guess():
    matcher = load_type_matcher()
    expected = {text: right for right, texts in NAMES.items() for text in texts}
    found = {text: matcher.match(text) for text in expected}
    assert {text: match and match.designator for text, match in found.items()} == expected
    assert [text for text, match in found.items() if match.is_guess] == []


def test_a_name_that_is_also_a_designator_is_a_guess_until_staff_save_that_type():
    found = [load_type_matcher().match(text) for text in ("K8", "LS8")]
    assert [(match.designator, match.is_guess) for match in found] == [("GLID", True)] * 2
    AircraftType.objects.filter(designator="K8").update(origin=Origin.STAFF)
    assert load_type_matcher().match("K8").designator == "K8"


def test_the_table_names_only_known_types():
    rows = csv_rows(own_file("flights", "club_names.csv"))
    named = {row[column] for row in rows for column in ("designator", "motorised")} - {""}
    assert named - set(AircraftType.objects.values_list("designator", flat=True)) == set()
