"""What the names of a log's sheets say of their rows: a period, an aircraft, a status or an airport."""

import re

from flights.logs.layouts import DetectedLayout, Mapping, declared
from flights.logs.unwritten import header_of, is_published
from flights.logs.words import Vocabulary
from flights.names.places import Places
from tabular.errors import Refusal, some_of
from tabular.joining import has_dates
from tabular.moments import Month, month_of, months_across
from tabular.table import Table

_DATES = ("date", "scheduled_date", "arrival_date", "departure_date")
_YEAR = re.compile(r"(?<![0-9])(?:19|20)[0-9]{2}(?![0-9])")
_DAY = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]{1,2}\.[0-9]{1,2}\.[0-9]{4}")
_WORD = re.compile(r"[^\W\d_]+(?:[-./' ]*[0-9]{2}(?![0-9]))?")  # with a short year, as in Jan 24
_FIGURES = re.compile(r"[0-9]+(?:[-.][0-9]+)*")
_MARK = re.compile(r"[A-Z0-9]{1,2}-(?:[A-Z]{3,4}|[0-9]{4})|N[0-9]{1,5}[A-Z]{0,2}")


def add_columns(table: Table, mapping: Mapping) -> None:
    """Only for a field that the rows themselves do not give."""
    if not table.origins or is_published(table):
        return
    if not has_dates(table) and not any(_gives(table, field, mapping) for field in _DATES):
        _add_periods(table, mapping)
    if not _gives(table, "registration", mapping):
        _add_registrations(table)
    if not _gives(table, "status", mapping) and not _gives(table, "cancelled", mapping):
        _add_cancellations(table)


def _gives(table: Table, field: str, mapping: Mapping) -> bool:
    return field in table or field in mapping.values or bool(header_of(table, field, mapping))


def _add_periods(table: Table, mapping: Mapping) -> None:
    """A sheet that names none gets an empty cell, so its rows are bad and not taken for another's."""
    names = [origin.name for origin in table.origins]
    years = list(map(_year_in, names))
    if written := _written_months(table, mapping):
        lacks_years = any(year is None for year, _ in written)
        if lacks_years and len(set(years) - {""}) > 1 and not _gives(table, "year", mapping):
            table.add_column_by_origin("year", years)
    elif not _gives(table, "month", mapping):
        days = [found[0] if (found := _DAY.search(name)) else "" for name in names]
        if any(days):
            table.add_column_by_origin("date", days)
        else:
            _add_months(table, mapping, list(map(_month_in, names)), years)


def _add_months(table: Table, mapping: Mapping, months: list[Month | None], years: list[str]) -> None:
    if not any(months):
        return
    named = {month for month in months if month}
    if not any(years) and _are_months_of_years(named):
        years = [str(month[0] or "") if month else "" for month in months]
    elif not any(years) and len({year for year, _ in named}) > 1:
        return  # they may be days, or one month of several years
    table.add_column_by_origin("month", [str(month[1]) if month else "" for month in months])
    if any(years) and not _gives(table, "year", mapping):
        table.add_column_by_origin("year", years)


def _are_months_of_years(months: set[Month]) -> bool:
    """As `Dec 23` and `Jan 24` are. `Jun 01` and `Jun 02` are more likely days."""
    years = {year for year, _ in months if year}
    numbers = {number for _, number in months}
    are_successive = bool(years) and max(years) - min(years) < len(years)
    return are_successive and len(numbers) >= max(2, len(years))


def _written_months(table: Table, mapping: Mapping) -> list[Month]:
    """Those across the columns, or in a column of months."""
    cells = table.distinct(header) if (header := header_of(table, "month", mapping)) else []
    in_cells = [month_of(cell) or (None, 0) for cell in cells]
    return [*months_across(table.header).values(), *in_cells]


def _month_in(name: str) -> Month | None:
    """The sheet's own name is tried before that of the workbook that holds it."""
    for part in reversed(name.split("/")):
        words = [*_WORD.findall(part), *_FIGURES.findall(part.replace("_", "-"))]
        months = [month for word in words if (month := month_of(word, with_day=False))]
        if len({number for _, number in months}) == 1:
            return months[0]
    return None


def _year_in(name: str) -> str:
    """Only one with four digits. The sheet's own is taken before that of its workbook."""
    for part in reversed(name.split("/")):
        if years := set(_YEAR.findall(part)):
            return years.pop() if len(years) == 1 else ""
    return ""


def _add_registrations(table: Table) -> None:
    """As in a club's workbook with a sheet for each aircraft."""
    marks = [origin.name.strip() for origin in table.origins]
    is_in_cells = any(marks[0] in table.cells[position].cat.categories for position in table.cells)
    if all(map(_MARK.fullmatch, marks)) and not is_in_cells:
        table.add_column_by_origin("registration", marks)


def _add_cancellations(table: Table) -> None:
    """A longer name, such as `June with cancelled flights`, may mean that some of its rows were flown."""
    words = Vocabulary(dict.fromkeys(declared().usual.words["status"]["cancelled"], "cancelled"))
    names = [origin.name.rpartition("/")[2].removesuffix(".csv") for origin in table.origins]
    statuses = [words.meaning_of(name) if len(_WORD.findall(name)) <= 2 else "" for name in names]
    if any(statuses) and not all(statuses):
        table.add_column_by_origin("status", statuses)


def refuse_other_airports(table: Table, detected: DetectedLayout, places: Places) -> None:
    """Rows that do not name their airport would all count at the one that sends the file."""
    is_turnaround = bool(detected.shape and detected.shape.has_turnarounds)
    names_its_place = detected.whole_flights and not is_turnaround and "origin" in detected.headers
    if "airport" in detected.headers or names_its_place:
        return
    named = {origin: _airports_in(origin.name, places) for origin in table.origins}
    # ARR and JAN are codes too, so the names count only if one of them has the own airport.
    is_by_airport = any(places.own_airport in airports for airports in named.values())
    others = [str(origin) for origin, found in named.items() if found and places.own_airport not in found]
    if is_by_airport and others:
        raise Refusal(
            f"{table.name} is sent as the log of {places.own_airport}, but these are named after other "
            f"airports: {some_of(others)}. Choose one with --sheet, or add a column airport."
        )


def _airports_in(name: str, places: Places) -> set[str]:
    return {places.codes[word] for word in re.findall(r"[A-Z]{3,}", name) if word in places.codes}
