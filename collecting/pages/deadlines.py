"""What is due, late and received: of all airports for staff, and of its own for an airport."""

import datetime as dt
from collections import defaultdict
from itertools import groupby

import pandas as pd
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path, reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from access.guard import signed_in
from collecting import reminders
from collecting.models import Duty, Reminder, expected_senders, last_year
from collecting.pages.comments import unanswered
from collecting.periods import DUE, LATE, RECEIVED, STATES, UNDER_WAY, Period, periods_of
from outbox.models import Mail
from outbox.sending import has_mail_server
from tabular.errors import plural, some_of
from web.pages import chosen, page, table_file
from web.parts import Cell, Table, Tick

STYLES = {LATE: "missing", DUE: "partial"}
COLUMNS = [
    *("airport", "name", "reports", "first_day", "last_day", "deadline", "state"),
    *("days", "days_covered", "reminded_on", "contacts"),
]
Reminders = dict[tuple[str, dt.date], Reminder]


def of_airport(code: str) -> Table | None:
    """The open periods of any year, the next one, and what was received this year and last year."""
    periods = periods_of(Duty.objects.filter(airport=code))
    coming = [period for period in periods if period.state == UNDER_WAY][:1]
    received = [each for each in periods if each.state == RECEIVED and each.first_day.year >= last_year()]
    shown = [*(period for period in periods if period.is_open), *coming, *reversed(received)]
    rows = [
        [
            period.name,
            Cell(STATES[period.state], note=period.coverage_in_words, style=STYLES.get(period.state, "")),
            str(period.deadline),
        ]
        for period in shown
    ]
    header = [_("Period"), _("State"), _("Deadline")]
    return Table(_("What the authority expects"), header, rows, labels=3) if rows else None


def _duties() -> list[Duty]:
    return list(Duty.objects.select_related("airport").prefetch_related("contacts"))


def _reminders(year: int) -> Reminders:
    """The newest one of each airport and month."""
    of_year = Reminder.objects.filter(month__year=year).prefetch_related("mails").order_by("pk")
    return {(each.airport, each.month): each for each in of_year}


def _newest_reminder(periods: list[Period], sent: Reminders) -> Reminder | None:
    own = [
        reminder
        for (airport, month), reminder in sent.items()
        if any(airport == each.airport and each.first_day <= month <= each.last_day for each in periods)
    ]
    return max(own, key=lambda reminder: reminder.pk, default=None)


@require_http_methods(["GET", "POST"])
def of_all(request: HttpRequest) -> HttpResponse:
    duties = _duties()
    first_year = min([last_year(), *(duty.first_year for duty in duties)])
    years = list(range(last_year() + 1, first_year - 1, -1))
    year = chosen(request, "year", years, last_year())
    periods = periods_of(duties, year)
    if request.method == "POST":
        _remind(request, periods)
        return redirect(request.get_full_path())

    sent = _reminders(year)
    rows = [_row(duty, list(own), sent) for duty, own in groupby(periods, key=lambda period: period.duty)]
    late = {period.airport for period in periods if period.state == LATE}
    table = Table(
        f"{plural(len(rows), 'airport')}, {len(late):,} late",
        ["Remind", "Airport", "Contacts", "Late", "Due", "Last reminder", "Received"],
        rows,
        labels=6,
        notes=[
            "A period is received when the airport's own logs reach into each of its months. The page Logs "
            "received shows the days and the movements. An airport is reminded once while a period is due, "
            "and once when it is late."
        ],
        empty=f"No airport has to report {year}. Invite one, or add it under Reporting airports.",
    )
    context = {
        "year": year,
        "years": years,
        "table": table,
        "has_open": any(period.is_open for period in periods),
        "without_duty": sorted(expected_senders(year) - {duty.airport_id for duty in duties}),
        "comments": unanswered(),
    }
    return page(request, "collecting/deadlines.html", f"Deadlines for {year}", **context)


def _row(duty: Duty, periods: list[Period], sent: Reminders) -> list[object]:
    by_state = defaultdict(list)
    for period in periods:
        by_state[period.state].append(period)

    def listed(state: str) -> Cell:
        if not (own := by_state[state]):
            return Cell("")
        names = own[0].name if len(own) == 1 else f"{len(own)} periods, from {own[0].name}"
        return Cell(
            names, note=f"Deadline {own[0].deadline}. {own[0].coverage_in_words}", style=STYLES[state]
        )

    code = duty.airport_id
    return [
        Tick("airport", code, f"Remind {code}") if by_state[LATE] or by_state[DUE] else "",
        Cell(code, reverse("admin:collecting_duty_change", args=[duty.pk]), duty.airport.name),
        ", ".join(contact.email for contact in duty.contacts.all()) or "None",
        listed(LATE),
        listed(DUE),
        _reminder_cell(_newest_reminder(periods, sent)),
        Cell(f"{len(by_state[RECEIVED])} of {len(periods)}", note=duty.reports),
    ]


def _reminder_cell(reminder: Reminder | None) -> Cell:
    if not reminder:
        return Cell("")
    day = f"{reminder.sent_at:%Y-%m-%d}"
    if unsent := [mail for mail in reminder.mails.all() if mail.state in Mail.OPEN]:
        link = reverse("admin:outbox_mail_change", args=[unsent[0].pk])
        return Cell("Not sent", link, f"{unsent[0].get_state_display()}, {day}", "missing")
    return Cell(day, note=f"by {reminder.sent_by}")


def _remind(request: HttpRequest, periods: list[Period]) -> None:
    if request.POST.get("remind") == LATE:
        wanted = [period for period in periods if period.state == LATE]
        if_none = "No airport is late, so nobody was reminded."
    else:
        ticked = request.POST.getlist("airport")
        wanted = [period for period in periods if period.is_open and period.airport in ticked]
        if_none = "Nobody was reminded. Tick the airports that you want to remind."
    outcome = reminders.remind(wanted, signed_in(request).name, request)
    if not wanted:
        messages.warning(request, if_none)
    if outcome.reminded and has_mail_server():
        messages.success(request, f"A reminder is on its way to {some_of(outcome.reminded)}.")
    elif outcome.reminded:
        messages.warning(
            request,
            f"No mail server is set up. The reminders to {some_of(outcome.reminded)} are ready under Mail. "
            "Send them from your own mail program.",
        )
    if outcome.reminded_before:
        messages.info(request, f"Reminded before, and not again: {some_of(outcome.reminded_before)}.")
    if outcome.without_contact:
        messages.warning(request, f"Not reminded, for lack of a contact: {some_of(outcome.without_contact)}.")


@require_safe
def as_file(request: HttpRequest, year: int, ending: str) -> HttpResponse:
    sent = _reminders(year) if dt.MINYEAR <= year < dt.MAXYEAR else {}

    def row(period: Period) -> list[object]:
        duty, reminder = period.duty, _newest_reminder([period], sent)
        return [
            *(period.airport, duty.airport.name, duty.reports),
            *map(str, (period.first_day, period.last_day, period.deadline)),
            *(period.state, period.days, period.days_covered),
            f"{reminder.sent_at:%Y-%m-%d}" if reminder else "",
            " ".join(contact.email for contact in duty.contacts.all()),
        ]

    periods = periods_of(_duties(), year) if year < dt.MAXYEAR - 1 else []
    return table_file(pd.DataFrame(map(row, periods), columns=COLUMNS), f"deadlines-{year}", ending)


urlpatterns = [
    path("deadlines/", of_all, name="deadlines"),
    path("deadlines/<int:year>.<slug:ending>", as_file, name="deadlines_file"),
]
