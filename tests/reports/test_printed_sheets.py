"""The printable data sheet, and engines side by side."""

import pytest
from django.urls import reverse

from engines.campaigns.approval import approve
from engines.models import DataSheet
from tests.support.pages import text_of
from tests.support.readings import campaign_of

pytestmark = pytest.mark.once


@pytest.fixture
def sheet(sign_in):
    def sheet(uid, **query):
        return sign_in("staff").get(reverse("staff:sheet", args=[DataSheet.objects.get(uid=uid).pk]), query)

    return sheet


@pytest.fixture
def compare(sign_in):
    return lambda *engines: text_of(
        sign_in("staff").get(reverse("staff:compare_engines"), {"engine": engines})
    )


def missing(text, *expected):
    return [each for each in expected if each not in text]


def test_the_sheet_of_the_reports_example(sheet):
    """FOCA 2007, appendix 3, figure 35. CO2 as emitted is 3,170 - 1.571 x 1,010 - 2.744 x 13.9 g/kg."""
    facts = {"qnh_hpa": 1031, "elevation_ft": 1575, "propeller": "HC-C2YR-1", "pitch": "variable"}
    approve([campaign_of(engine_status="used", location="LSPL", **facts).pk], "staff")
    assert not missing(
        text_of(sheet("PF12")),
        "Rating 260 hp",
        "Version 2, in force",
        "Take-off 100 0.3 0.01667 13.9 ± 1.65 1,010 ± 7.88 2.51 ± 0.93 100 the fuel's 1,545 3",
        "Cruise, rich 65 60 0.0122 14.8 ",
        "LTO 5.63 17.8 6.81 4.73 16.7 5,340 138 0.327 4.47 9.07",
        "Test engine Used",
        "HC-C2YR-1, variable pitch",
        "AVGAS 100LL, as C7H13",
        "QNH 1,031 hPa Air temperature 3 °C Density altitude",
    )
    assert [sheet("PF12", version=number).status_code for number in (1, 3, "x")] == [200, 404, 404]


@pytest.mark.parametrize(
    ("uid", "expected"),
    [
        ("3CM026", ["Data Certification", "Take-off 100 0.7 1.132 ", "LTO 408 ", " 5,641 4,123 818 "]),
        ("H-ARRIEL-1D1", ["Data Estimated", "Take-off 87 3 ", "come from FOCA's formulas", "Cruise hour"]),
        ("U-PW150", ["stands in", "50 assumed", "The times are assumed."]),
        ("P-O-200", ["Cruise estimated 65 60 0.003135 "]),
    ],
)
def test_any_engine_has_a_sheet(sheet, uid, expected):
    text = text_of(sheet(uid, carbonyls="on"))
    assert not missing(text, *expected)
    assert ("Formaldehyde" in text) == (uid == "P-O-200")


def test_carbonyls_are_optional_and_follow_the_fuel(sheet):
    """PF01 burns 2.736, 0.3276, 2.7 and 1.764 kg in taxi, take-off, climb-out and approach."""
    assert "Formaldehyde" not in text_of(sheet("PF01"))
    assert not missing(
        text_of(sheet("PF01", carbonyls="on")),
        "Formaldehyde 68.2 no factor 92.5 69.0 no factor ≥ 0.558 no factor",
        "Bromide (assumed equal to lead) 794 794 794 794 794 5.98 39.4",
    )
    assert not missing(
        text_of(sheet("PF01", carbonyls="on", fuel="avgas_ul")),
        "Formaldehyde no factor 231 231 282 270 ≥ 1.20 13.4",
        "Bromide (assumed equal to lead) 0 0 0 0 0 0 0",
    )


def test_engines_side_by_side(compare):
    """5.6526 kg is 24.9% under 7.5276 kg."""
    text = compare("PF01", "IO-540-T4A5D", "3CM026")
    assert not missing(
        text, "Fuel, kg 7.53 5.65 -24.9% 408 ", "Take-off 818 1,010 0.900", "their times differ"
    )
    assert not missing(
        compare("PF01", "PF01 v2"), "No data sheet has the UID or name PF01 v2", "Name two engines"
    )


def test_versions_side_by_side(compare):
    approve([campaign_of().pk], "staff")
    assert "Fuel, kg 5.65 5.63 -0.4%" in compare("pf12 v1", "PF12")
