"""The job that hands one message to the mail server, at most once."""

from email.utils import formataddr
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models.functions import Now

from access.models import Authority
from outbox.models import LINK, Mail
from outbox.sending import SEND, has_mail_server, one_line
from tabular.errors import Refusal
from tasks.kinds import Store, declare
from tasks.models import Job
from tasks.progress import Progress

INTERRUPTED = "The sending was interrupted, so the message may have arrived. Ask before you send it again."


def _note_failure(job: Job) -> None:
    reason = job.error["message"] if job.error else "Its job was cancelled."
    unsent = Mail.objects.filter(pk=job.arguments["mail"], state__in=[Mail.State.WAITING, Mail.State.SENDING])
    unsent.update(state=Mail.State.FAILED, failure=reason)


@declare(SEND, abandon=_note_failure)
def send(job: Job, progress: Progress) -> Store:
    """Unlike other work it writes at once, because a message that has left cannot be rolled back."""
    row = Mail.objects.filter(pk=job.arguments["mail"])
    mail = row.get()
    if mail.state != Mail.State.SENT:
        if not row.filter(state=Mail.State.WAITING).update(state=Mail.State.SENDING):
            raise Refusal(INTERRUPTED)
        _hand_over(mail)
        row.update(state=Mail.State.SENT, sent_at=Now(), secret_link="")
    result: dict[str, Any] = {"messages": [f"The {mail} was sent."], "warnings": []}
    return lambda: result


def _hand_over(mail: Mail) -> None:
    if not has_mail_server():
        raise Refusal("This worker has no mail server. Give it the same SKYLEDGER_SMTP_URL as the server.")
    authority = Authority.current()
    message = EmailMessage(
        mail.subject,
        mail.body.replace(LINK, mail.secret_link) if mail.secret_link else mail.body,
        formataddr((one_line(str(authority)), settings.DEFAULT_FROM_EMAIL)),
        [mail.to],
        reply_to=[authority.email] if authority.email else [],
    )
    try:
        message.send()
    except (OSError, ValueError) as error:
        raise Refusal(f"The mail server did not take the message: {error}") from error
