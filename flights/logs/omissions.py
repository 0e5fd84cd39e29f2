"""All that a log must still be told before its rows can be read."""

from flights.logs.layouts import DetectedLayout
from flights.names.places import Places
from tabular.errors import some_of
from tabular.moments import month_of
from tabular.table import Table


def omissions_of(table: Table, detected: DetectedLayout, places: Places) -> list[str]:
    """As sentences."""
    missing = detected.missing_columns()
    may_be_counts = detected.shape.questions if detected.shape else ()
    sentences = [f"{table.name} has no column {'; no column '.join(missing)}."] if missing else []
    sentences += _of_direction(detected) + _of_airport(table, detected, places) + _of_year(table, detected)
    if may_be_counts:
        sentences.append(
            f"{table.name} is a table of months with no count, but these columns hold whole numbers: "
            f"{some_of(may_be_counts)}. If one of them counts the flights, read it as the field count. "
            "If each row is a single flight, give count=1 with --set."
        )
    return sentences


def _has_route(detected: DetectedLayout) -> bool:
    return {"origin", "destination"} <= detected.fields


def _of_direction(detected: DetectedLayout) -> list[str]:
    if not detected.whole_flights or _has_route(detected):
        return []
    return [
        "If all rows are of one kind, give it with --set: movement=lto for a landing and a take-off, or "
        "movement=arrival, movement=departure or movement=circuit."
    ]


def _of_airport(table: Table, detected: DetectedLayout, places: Places) -> list[str]:
    if places.own_airport or "airport" in detected.fields or _has_route(detected):
        return []
    if detected.shape and detected.shape.has_turnarounds:
        return [
            f"Each row of {table.name} seems to be a turnaround: an arrival, and then a departure. At which "
            "airport? Name it with --airport. If each row is one flight instead, put the time of departure "
            "before the time of arrival, and name these columns time and landing_time."
        ]
    return [f"{table.name} has no column airport. Name the log's airport with --airport."]


def _of_year(table: Table, detected: DetectedLayout) -> list[str]:
    fields = detected.fields
    if "month" not in fields or fields & {"year", "date", "scheduled_date"}:
        return []
    header = detected.headers.get("month")
    cells = table.distinct(header) if header else [detected.mapping.values.get("month", "")]
    if any(month and month[0] for month in map(month_of, cells)):
        return []
    return [f"The months of {table.name} have no year. Name the year with --period."]
