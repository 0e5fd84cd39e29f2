"""A flight test's report."""

import math
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from noise import certifying
from noise.acoustics import overflight, validity
from noise.acoustics.flight_test import FAILED, PASSED, Judged, Result
from noise.acoustics.validity import AIRSHIP, RULES
from noise.models import FlightTest, Overflight
from noise.models.flight_tests import NamesAircraft
from noise.pages.parts import db, facts_of, form_url, heading, label, left_out, shown
from tabular.errors import Refusal
from web.layout import Buttons, InPairs, Notice
from web.pages import page
from web.parts import Cell, Facts, Table

IMPORT, TYPE, CERTIFY = "Import overflights", "Type or leave out overflights", "Fill a certificate"
_NO_SOURCE_CORRECTION = "Levels are corrected for height alone: not for power, propeller speed or absorption."
_LEVEL_FLIGHT = (
    "An overflight less than 10 dB above the background is not valid. Levels are not corrected for "
    "background noise."
)
_NO_LIMIT = "The rule has no limit and no confidence interval. Levels are corrected only for wind."
LEFT_OUT = {
    validity.ULTRALIGHT: [_NO_SOURCE_CORRECTION],
    validity.MOTOR_GLIDER: [_NO_SOURCE_CORRECTION, _LEVEL_FLIGHT],
    validity.HOT_AIR: [_NO_SOURCE_CORRECTION, _LEVEL_FLIGHT],
    AIRSHIP: [
        "Levels are not corrected for power or absorption. K is computed only from the overflights at the "
        "lower propeller speeds."
    ],
    validity.FRENCH: [
        _NO_LIMIT,
        "Assumed: of several valid overflights, the one that gives the highest minimum cruise height counts.",
    ],
    validity.FRENCH_CLASS_6: [_NO_LIMIT, "Assumed: height and wind are the means of the two passes."],
}
NOT_CHECKED = (
    "The site, the instruments, and the aircraft's mass, power and configuration are not checked. The "
    "tester is responsible for them."
)


def verdict_in_words(test: FlightTest, result: Result) -> str:
    if result.verdict not in (PASSED, FAILED):
        return "No verdict yet"
    if result.lowest_cruise_m:
        return f"Minimum cruise height {math.ceil(result.lowest_cruise_m)} m"
    return f"{result.verdict.capitalize()}: {result.level_db:.2f} {test.unit}, limit {test.limit_db:g}"


def _result(test: FlightTest, result: Result) -> Facts:
    is_french = RULES[test.rule].is_french
    facts = {
        f"{'Reference level Lr' if is_french else 'Mean corrected level'}, {test.unit}": db(
            result.level_db, 2
        ),
        "90% confidence interval, ± dB": db(result.confidence_db, 2),
        "Margin to the limit, dB": db(result.margin_db, 2, "+"),
        "Reference height, m": db(result.reference_height_m),
        "Reference tip Mach number": db(result.reference_mach, 4),
        "K, dB": db(result.mach_slope_db),
        "Height of measurement H, m": db(result.measured_at_m),
        "Height for 65 dB(A), m": db(result.lowest_cruise_m),
    }
    if result.level_db and result.measured_at_m:
        for height_m in (150, 300):
            level_db = overflight.level_from_height_db(result.level_db, result.measured_at_m, height_m)
            facts[f"Level Lh from {height_m} m, dB(A)"] = db(level_db)
    return Facts(
        "Result", {"Verdict": verdict_in_words(test, result)} | {k: v for k, v in facts.items() if v}
    )


def _status(judged: Judged) -> Cell:
    if judged.objections:
        return Cell("Not valid", note="; ".join(judged.objections), style="missing")
    if judged.run.excluded_because:
        return Cell("Valid, left out", note=judged.run.excluded_because, style="partial")
    return Cell("Valid", note="for K" * bool(judged.run.series_rpm))


def _levels(test: FlightTest, result: Result) -> Table:
    is_french = RULES[test.rule].is_french
    columns = {f"Measured, {test.unit}": ("measured_db", 2)}
    columns["For wind, dB" if is_french else "For height, dB"] = (
        "wind_correction_db" if is_french else "height_correction_db",
        2,
    )
    if test.rule == AIRSHIP:
        columns |= {"Tip Mach number": ("tip_mach", 4), "For Mach, dB": ("mach_correction_db", 2)}
    columns[f"Corrected, {test.unit}"] = ("corrected_db", 2)
    rows = [
        [n, _status(each), db(each.run.height_m), *(db(getattr(each, k), p) for k, p in columns.values())]
        for n, each in enumerate(result.runs, 1)
    ]
    header = ["No.", "Validity", *map(heading, ["Height, m", *columns])]
    return Table("Overflights", header, rows, labels=2, empty="There are none yet. Import or type them.")


def _conditions(test: FlightTest) -> Table:
    stored, above = list(test.overflights.all()), ("height_m", "excluded_because", "history_db", "sel_db")
    names = [n for n in Overflight.columns(test) if n not in above and any(shown(row, n) for row in stored)]
    rows = [[number, *(shown(row, name) for name in names)] for number, row in enumerate(stored, 1)]
    return Table("As recorded", ["No.", *(heading(label(Overflight, name)) for name in names)], rows)


def _can_certify(test: FlightTest, result: Result) -> bool:
    return result.verdict == PASSED and not test.fixed_because


def _buttons(test: FlightTest, result: Result) -> Buttons:
    links = {f"Certificate {each.number or each.pk}": each.page_url for each in test.certificates.all()}
    if not test.fixed_because:
        links[IMPORT] = reverse("staff:noise_overflights", args=[test.pk])
        links |= {TYPE: f"{form_url(test)}#overflights-group", "Edit": form_url(test)}
    return Buttons(
        links, CERTIFY if _can_certify(test, result) else "" if result.runs else IMPORT, can_print=True
    )


def show(request: HttpRequest, number: int) -> HttpResponse:
    test = get_object_or_404(FlightTest, pk=number)
    if "certify" in request.POST:
        try:
            return redirect(certifying.draft_from(test).page_url)
        except Refusal as refusal:
            messages.error(request, str(refusal))
            return redirect(test.page_url)
    result = test.result()
    about = ["rule", "date", "location", *test.setup_fields(), "terrain", "equipment", "remarks"]
    parts: list[Any] = [Notice(text, "warning") for text in result.lacking if result.runs]
    if result.runs:
        if not result.lacking:
            parts.append(
                Notice(verdict_in_words(test, result), "error" if result.verdict == FAILED else "success")
            )
        parts += [_result(test, result), _levels(test, result), _conditions(test)]
    else:
        parts.append(_levels(test, result))
    aircraft = Facts("Aircraft", facts_of(test, (field.name for field in NamesAircraft._meta.fields)))
    parts += [InPairs([aircraft, Facts("Test", facts_of(test, about))])]
    parts.append(left_out([*LEFT_OUT[test.rule], NOT_CHECKED]))
    actions = {"certify": CERTIFY} if _can_certify(test, result) else {}
    context = {"controls": [_buttons(test, result)], "actions": actions, "parts": parts}
    return page(request, "noise/report.html", str(test), **context)
