"""Reminds airports of their open periods. By hand or on schedule, each reminder goes out only once."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from django.db import transaction
from django.http import HttpRequest
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _

from access.callers import ACTING_FOR
from access.models import Authority
from collecting.models import Contact, Duty, Reminder
from collecting.periods import LATE, Period, periods_of
from outbox.models import Mail
from outbox.sending import has_mail_server, post
from tasks.bulk import take_turn
from web.models import Event
from web.pages import absolute_url

SCHEDULE = "the schedule"


@dataclass
class Outcome:
    """Each list holds the codes of airports."""

    reminded: list[str] = field(default_factory=list)
    reminded_before: list[str] = field(default_factory=list)
    without_contact: list[str] = field(default_factory=list)


@transaction.atomic
def remind(periods: Iterable[Period], by: str, request: HttpRequest | None = None) -> Outcome:
    """Each contact gets one message for all of the airport's open periods."""
    take_turn("reminders")
    by_duty: dict[Duty, list[Period]] = defaultdict(list)
    for period in periods:
        if period.is_open:
            by_duty[period.duty].append(period)
    outcome = Outcome()
    for duty, own in by_duty.items():
        new = [period for period in own if _months_to_remind_of(period)]
        if not new:
            outcome.reminded_before.append(duty.airport_id)
        elif not duty.contacts.exists():
            outcome.without_contact.append(duty.airport_id)
        else:
            _send(duty, new, by, request)
            outcome.reminded.append(duty.airport_id)
    return outcome


def remind_on_schedule(today: dt.date | None = None) -> None:
    days = Authority.current().reminds_after_days
    if days is None or not has_mail_server():
        return
    today = today or dt.date.today()
    periods = periods_of(Duty.objects.select_related("airport"), today=today)
    remind(
        [each for each in periods if each.state == LATE and (today - each.deadline).days >= days], SCHEDULE
    )


def _months_to_remind_of(period: Period) -> list[dt.date]:
    earlier = Reminder.objects.filter(airport=period.airport, was_late__in={True, period.state == LATE})
    reminded = set(earlier.values_list("month", flat=True))
    return [month for month in period.missing_months if month not in reminded]


def _send(duty: Duty, periods: list[Period], by: str, request: HttpRequest | None) -> None:
    link = absolute_url(f"{reverse('portal:home')}?{ACTING_FOR}={duty.airport_id}", request)
    mails = [_write(contact, periods, link, by) for contact in duty.contacts.all()]
    for period in periods:
        for month in _months_to_remind_of(period):
            reminder = Reminder.objects.create(
                airport=duty.airport_id, month=month, was_late=period.state == LATE, sent_by=by[:200]
            )
            reminder.mails.set(mails)
    Event.note(Event.LOGS, by, f"Reminded {duty.airport_id} of {', '.join(each.name for each in periods)}.")


def _write(contact: Contact, periods: list[Period], link: str, by: str) -> Mail:
    airport = contact.duty.airport
    with translation.override(contact.language):
        paragraphs = [
            _("We have not yet received the movement log of {airport} for:").format(airport=airport),
            "\n".join(f"- {_line_of(period)}" for period in periods),
            _("Please upload it in the portal. If there were no movements, declare the period empty there."),
            link,
        ]
        subject = _("Reminder: the movement log of {airport}").format(airport=airport)
        return post(contact.email, subject, paragraphs, by)


def _line_of(period: Period) -> str:
    line = _("{period}, with the deadline {deadline}.").format(period=period.name, deadline=period.deadline)
    return f"{line} {period.coverage_in_words}".strip()
