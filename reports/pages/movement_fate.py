"""Says why a movement counts in a run, or does not. An airport is told nothing of another's log."""

from dataclasses import dataclass

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.decorators.http import require_safe

from access.guard import signed_in
from access.roles import Caller
from flights import terms
from flights.logs.meeting import name_for
from flights.models import Log, Movement
from inventory.method.record.rows import FATES, OUTRANKED, REPLACED, WITHDRAWN
from inventory.models import Run
from inventory.runs.ledger import Ledger
from inventory.runs.movement_fates import LATER, MovementFate, fate_of
from web.pages import page
from web.parts import Cell, Facts, Table

STRAY = "Its date stands apart from the rest of the file, so the log does not cover that day. Check the date."


def fate_name(fate: str) -> str:
    return {"not_home": "Not at home", LATER: "Came after the run"}.get(
        fate, fate.replace("_", " ").capitalize()
    )


@dataclass(frozen=True)
class Links:
    """To the logs and movements that the caller may see."""

    caller: Caller
    run: Run

    def may_see(self, log: Log) -> bool:
        return self.caller.airport in ("", log.airport)

    def log_url(self, log: Log) -> str:
        if not self.may_see(log):
            return ""
        return reverse(
            "portal:log_file" if self.caller.airport else "admin:flights_log_change", args=[log.pk]
        )

    def movement_url(self, movement: Movement) -> str:
        if self.caller.airport:
            return reverse("portal:movement", args=[self.run.pk, movement.pk])
        return f"{reverse('admin:flights_movement_change', args=[movement.pk])}?run={self.run.pk}"

    def rows_url(self, log: Log, fate: str) -> str:
        name = "portal:ledger_rows" if self.caller.airport else "staff:ledger_rows"
        return reverse(name, args=[self.run.pk, log.pk, fate])

    def to_line(self, movement: Movement) -> Cell:
        if not self.may_see(movement.log):
            return Cell(f"A row of {name_for(self.caller, movement.log)}")
        return Cell(movement.log.line_title(movement.line), self.movement_url(movement))

    def to_log(self, log: Log) -> Cell:
        name = name_for(self.caller, log)
        return Cell(name[0].upper() + name[1:], self.log_url(log))


def cells_in_words(movement: Movement) -> str:
    skipped = ("id", "log", "line", "minute_of_day")
    fields = [field for field in movement._meta.fields if field.name not in skipped]
    cells = {str(field.verbose_name): field.value_from_object(movement) for field in fields}
    return "; ".join(
        f"{name}: {value:g}" if isinstance(value, float) else f"{name}: {value}"
        for name, value in (cells | {"time": movement.time}).items()
        if value not in (None, "")
    )


def parts_of(found: MovementFate, caller: Caller) -> list[Facts | Table]:
    links, movement = Links(caller, found.run), found.movement
    facts: dict[str, object] = {"Fate": fate_name(found.fate), "Why": _why(found)}
    if found.repeats:
        facts["Repeats"] = links.to_line(found.repeats)
    if found.same_flight:
        facts["The same flight is in"] = links.to_line(found.same_flight)
    is_arrival = movement.movement == terms.ARRIVAL
    for label, logs in {
        "Replaced by" if found.fate == REPLACED else "Partly replaced by": found.replaced_by,
        "The national stage comes from" if is_arrival else "Outranked at its origin by": found.takeoff_from,
        "Outranked at its destination by": found.landing_from,
    }.items():
        facts |= {f"{label} ({n})" if n > 1 else label: links.to_log(log) for n, log in enumerate(logs, 1)}
    if found.left_of_month:
        left = (f"{count:,} of {movement.count:,} {ends}" for ends, count in found.left_of_month.items())
        facts["Left of the monthly count"] = " and ".join(left)
    if movement.log.withdrawn_at:
        facts["Withdrawn" if found.fate == WITHDRAWN else "Withdrawn after this run"] = withdrawal(
            movement.log
        )
    if found.is_stray:
        facts["Stray date"] = STRAY
    if found.fate != LATER:
        rows_url = f"{links.rows_url(movement.log, found.fate_of_line)}?month={movement.date:%Y-%m}"
        facts["Its line in the ledger"] = Cell(fate_name(found.fate_of_line), rows_url)
    title = f"{'Counted' if found.counts else 'Not counted'} in {found.run}"
    return [Facts(title, facts), *([_others_of_line(found, links)] if found.others_of_line else [])]


def withdrawal(log: Log) -> str:
    reason = f"Reason: {log.withdrawal_reason}" if log.withdrawal_reason else "No reason was recorded."
    return f"On {log.withdrawn_at:%Y-%m-%d} by {log.withdrawn_by}. {reason}"


def _why(found: MovementFate) -> str:
    if found.fate == LATER:
        return "Its log was imported after this run began. A new run will include that log."
    if found.movement.date.year != found.run.year and found.fate != WITHDRAWN:
        return f"Its date is in {found.movement.date.year}, so it has no sum in a run of {found.run.year}."
    if found.fate == OUTRANKED and found.same_flight:
        return "Another row holds the same flight, and a flight counts only once."
    if found.fate == REPLACED and found.is_stray:
        return "Later logs have replaced this log, and its stray rows with it."
    return FATES[found.fate]


def _others_of_line(found: MovementFate, links: Links) -> Table:
    rows = [
        [Cell(other, links.movement_url(other)), other.registration or other.aircraft_type, fate_name(fate)]
        for other, fate in found.others_of_line.items()
    ]
    notes = ["In the ledger, a line is counted if any of its movements counts."]
    return Table(
        "Other movements of this line", ["Movement", "Aircraft", "Fate"], rows, labels=3, notes=notes
    )


@require_safe
def in_portal(request: HttpRequest, number: int, movement: int) -> HttpResponse:
    caller = signed_in(request)
    run = get_object_or_404(Run.of_every_kind.seen_by(caller), pk=number)
    row = get_object_or_404(Log.objects.seen_by(caller).movements(), pk=movement)
    source = Cell(row.log.line_title(row.line), Links(caller, run).log_url(row.log))
    parts = [
        Facts("The row", {"Source": source, "Logged": cells_in_words(row)}),
        *parts_of(fate_of(row, Ledger(run, caller.airport)), caller),
    ]
    return page(request, "web/parts_page.html", str(row), parts=parts)
