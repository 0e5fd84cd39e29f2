"""Airport months that are missing, empty, partly covered or thin, weighed by what they lack."""

import calendar
import datetime as dt
from collections.abc import Iterator

from django.urls import reverse

from flights.logs.completeness import EMPTY, MISSING, PARTIAL, THIN
from inventory.method.record.run_record import FilledMonth
from inventory.runs.replaying import months_of
from reports.checks import links
from reports.checks.checked_run import CheckedRun
from reports.checks.finding import NOTE, Finding, serious_if
from reports.checks.month_gaps import Gap, gaps_by_airport
from reports.checks.traffic import Traffic, total_of
from tabular.errors import plural

CHECK_OF = {MISSING: "missing_month", EMPTY: "empty_month", PARTIAL: "partial_month", THIN: "thin_month"}
WHOLE_MONTH = (MISSING, EMPTY)
BEYOND_SEASONS = 0.25  # a month with less than this share of its neighbours' flights is not just off season


def findings(checked: CheckedRun) -> Iterator[Finding]:
    whole = checked.stages.total
    logged_months = months_of(checked.sums.record.spans, checked.run.year)
    filled = {(each.airport, each.month): each for each in checked.sums.record.filled}
    yield from (_of_filled(each, checked) for each in filled.values())
    minor: list[Gap] = []
    for gaps in gaps_by_airport(checked).values():
        listed = [gap for gap in gaps if _is_listed(gap, whole)]
        minor += [
            gap
            for gap in gaps
            if gap.verdict in WHOLE_MONTH and gap not in listed and (gap.airport, gap.number) not in filled
        ]
        in_whole_months = total_of(
            gap.lacking for gap in listed if gap.verdict in WHOLE_MONTH and gap.lacking
        )
        for gap in listed:
            if (gap.airport, gap.number) in filled:
                continue
            if gap.verdict in WHOLE_MONTH:
                is_unlogged = gap.number not in logged_months
                is_serious = gap.sends_logs or is_unlogged or in_whole_months.is_material_in(whole)
            else:
                is_serious = _is_serious_part(gap, whole)
            yield _finding(gap, is_serious, checked.run.year)
    if minor:
        yield _of_minor_airports(minor, logged_months, checked.run.year)


def _of_filled(filled: FilledMonth, checked: CheckedRun) -> Finding:
    flights, fuel_kg = _figures(checked.stages.of_month(filled.airport, filled.month))
    return Finding(
        "filled_month",
        NOTE,
        f"No log covers {filled.airport} in {calendar.month_name[filled.month]} {checked.run.year}. "
        "The run has "
        f"filled it with {plural(filled.movements, 'assumed movement')}, from {filled.source}.",
        airport=filled.airport,
        month=filled.month,
        flights=flights,
        fuel_kg=fuel_kg,
        link=reverse("staff:send_log"),
        link_text="Upload a log",
    )


def _is_listed(gap: Gap, whole: Traffic) -> bool:
    """An airport that is only named in lists of flights may simply have had no flight."""
    return gap.sends_logs or (gap.lacking is not None and gap.lacking.is_noticeable_in(whole))


def _is_serious_part(gap: Gap, whole: Traffic) -> bool:
    """Of a month that is thin or partly covered."""
    if gap.sends_logs and 2 * gap.month.days_covered < gap.month.days:
        return True
    if not (gap.usual and gap.lacking and gap.lacking.is_material_in(whole)):
        return False
    is_beyond_seasons = gap.counted.flights < BEYOND_SEASONS * gap.usual.traffic.flights
    return gap.verdict == PARTIAL or gap.usual.is_from_year_before or is_beyond_seasons


def _finding(gap: Gap, is_serious: bool, year: int) -> Finding:
    flights, fuel_kg = _figures(gap.lacking)
    sentences = [_what_is_wrong(gap, year)]
    if flights and gap.usual:
        sentences.append(f"What is at stake is estimated from {gap.usual.source}.")
    has_log = bool(gap.month.days_covered)
    return Finding(
        CHECK_OF[gap.verdict],
        serious_if(is_serious),
        " ".join(sentences),
        airport=gap.airport,
        month=gap.number,
        flights=flights,
        fuel_kg=fuel_kg,
        link=links.logs_at(gap.airport, year) if has_log else reverse("staff:send_log"),
        link_text=f"Logs of {gap.airport}" if has_log else "Upload a log",
    )


def _what_is_wrong(gap: Gap, year: int) -> str:
    month, today = gap.month, dt.date.today()
    where = f"{gap.airport} in {calendar.month_name[gap.number]} {year}"
    if (year, gap.number) >= (today.year, today.month):
        advice = "The month is not over yet. Upload its log when it is."
    elif gap.verdict == THIN:
        advice = "Ask the airport whether its log is complete."
    else:
        advice = "Upload the missing log, or declare the period empty if nothing flew."
    faults = {
        MISSING: f"No log covers {where}.",
        EMPTY: f"The logs have no movement at {where}.",
        PARTIAL: f"The logs cover {where} for only {month.days_covered} of {month.days} days.",
        THIN: f"The logs have {plural(month.movements, 'movement')} at {where}, on "
        f"{plural(month.days_covered, 'covered day')}. That is under half of the usual number per day.",
    }
    return f"{faults[gap.verdict]} {advice}"


def _of_minor_airports(gaps: list[Gap], logged_months: list[int], year: int) -> Finding:
    """One finding for them all, which is serious only if a month has no log anywhere."""
    airports = plural(len({gap.airport for gap in gaps}), "airport")
    unlogged = sorted({gap.number for gap in gaps} - {*logged_months})
    flights, fuel_kg = _figures(total_of(gap.lacking for gap in gaps if gap.lacking and gap.lacking.flights))
    sentences = [
        f"The lists of flights have no flight in {plural(len(gaps), 'month')} at {airports} with little "
        "traffic. Check that the lists are complete."
    ]
    if unlogged:
        sentences.append(f"No log at all covers {', '.join(calendar.month_name[n] for n in unlogged)}.")
    if flights:
        sentences.append("What is at stake is estimated from their other months.")
    return Finding(
        CHECK_OF[MISSING],
        serious_if(bool(unlogged)),
        " ".join(sentences),
        flights=flights,
        fuel_kg=fuel_kg,
        link=f"{reverse('staff:completeness')}?year={year}",
        link_text="Logs received",
    )


def _figures(lacking: Traffic | None) -> tuple[int | None, float | None]:
    """An estimate of no flight does not show that none is missing, so it is left empty."""
    if lacking is None or not round(lacking.flights):
        return None, None
    return round(lacking.flights), lacking.fuel_kg
