"""What a run warns of."""

import calendar

from flights.models import Log
from flights.names.unknown import unknown_in_words
from inventory.method.record.rows import DUPLICATE, NOT_HOME
from inventory.method.record.run_record import Record
from inventory.method.record.vocabulary import AIRCRAFT_TYPE, ENGINE, UNKNOWN
from inventory.runs.replaying import MONTHS, logs_of
from tabular.errors import plural, some_of

NOT_COUNTED = {DUPLICATE: "they repeat another row", NOT_HOME: "they are not at a home airport"}
NOTHING_COUNTS = "None of these movements is at a home airport, so nothing counts. Is the home country right?"


def warnings_of_record(record: Record) -> list[str]:
    unknown_places = {code for code, place in record.places.items() if place.latitude is None}
    warnings = unknown_in_words(unknown_places, _unknown(record, AIRCRAFT_TYPE), _unknown(record, ENGINE))
    if at_home := sorted(code for code in unknown_places if record.places[code].home):
        warnings.append(
            f"Flights start from these unknown places, which are taken to be at home: {some_of(at_home)}."
        )
    if abroad := sorted(code for code in unknown_places if record.places[code].has_foreign_code):
        warnings.append(
            f"These unknown codes are taken to be abroad, by their first letters: {some_of(abroad)}. "
            "Their flights are international, unless the log says domestic."
        )
    if record.settings.calibrated:
        types = some_of(sorted(record.calibration)) or "none of the types that flew"
        warnings.append(f"The cruise is calibrated to reported fuel, for {types}.")
    if airlines := sorted({name for factors in record.airline_calibration.values() for name in factors}):
        warnings.append(
            f"These airlines have factors of their own, where a log names them so: {some_of(airlines)}. "
            "All other flights take the factor of their type."
        )
    if count := record.implausible_flights:
        warnings.append(
            f"The aircraft or engine named for {plural(count, 'flight')} does not fit. "
            "The flights report marks them as implausible."
        )
    return warnings


def warnings_of_logs(record: Record, year: int) -> list[str]:
    warnings = []
    claims = [period for period in record.spans if period.is_claim]
    if missing := [calendar.month_name[month] for month in MONTHS if not logs_of(claims, year, month)]:
        warnings.append(f"No log covers {', '.join(missing)}.")
    if filled := [f"{each.airport} in {calendar.month_name[each.month]}" for each in record.filled]:
        movements = plural(sum(each.movements for each in record.filled), "assumed movement")
        warnings.append(f"Missing months were filled with {movements}: {some_of(filled)}.")
    logs = Log.objects.filter(pk__in={period.log_id for period in record.spans})
    if skipped := [
        f"{log.skipped_rows:,} of {log}" for log in logs.filter(skipped_rows__gt=0).order_by("pk")
    ]:
        warnings.append(f"Bad rows were left out, so their flights are missing: {some_of(skipped)}.")
    with_strays = {each.log_id for each in record.spans if not each.is_claim and each.first_day.year == year}
    if stray := logs.filter(pk__in=with_strays, stray_rows__gt=0).order_by("pk"):
        warnings.append(
            "These logs have rows whose dates stand apart from the rest of the file. The rows are counted, "
            f"and each log's page names them: {some_of(map(str, stray))}."
        )
    for fate, why in NOT_COUNTED.items():
        if rows := sum(count.rows for count in record.fates or [] if count.fate == fate):
            warnings.append(
                f"Not counted, because {why}: {plural(rows, 'row')}. The report ledger has them by log."
            )
    return warnings


def _unknown(record: Record, kind: str) -> set[str]:
    issues = (issue for aircraft in record.aircraft for issue in aircraft.doubts)
    return {issue.name for issue in issues if issue.kind == kind and issue.cause == UNKNOWN}
