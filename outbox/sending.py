"""Stores a message, and queues the job that sends it. All mail is plain text, so users' text stays text."""

from collections.abc import Sequence

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet

from access.models import Authority
from outbox.models import Mail
from tasks.queueing import enqueue

SEND = "send_mail"  # the kind of job


def has_mail_server() -> bool:
    return bool(settings.SMTP_URL)


def one_line(text: str) -> str:
    """A line break in a header would start another header."""
    return " ".join(text.split())


@transaction.atomic
def post(to: str, subject: str, paragraphs: Sequence[str], by: str, secret_link: str = "") -> Mail:
    """`secret_link` takes the place of the paragraph `models.LINK`. The authority's name ends the text."""
    mail = Mail.objects.create(
        to=to,
        subject=one_line(subject)[:300],
        body="\n\n".join([*filter(None, paragraphs), str(Authority.current())]),
        secret_link=secret_link,
        state=Mail.State.WAITING if has_mail_server() else Mail.State.BY_HAND,
        written_by=by[:200],
    )
    if has_mail_server():
        _queue(mail, by)
    return mail


@transaction.atomic
def send_again(mails: QuerySet[Mail], by: str) -> int:
    """Only those that were not sent. Gives their number."""
    unsent = list(mails.filter(state__in=Mail.OPEN).select_for_update())
    for mail in unsent:
        Mail.objects.filter(pk=mail.pk).update(state=Mail.State.WAITING, failure="")
        _queue(mail, by)
    return len(unsent)


def _queue(mail: Mail, by: str) -> None:
    enqueue(SEND, f"Send the {mail}", by, arguments={"mail": mail.pk})
