"""Mail through a server that is away at first and then refuses some, while Skyledger is killed."""

from collections import Counter
from typing import Any

from aiosmtpd.controller import Controller

from benchmarks.stress.bench import Bench, server_of
from tests.support.live import Installation, wait_for
from tests.support.mail import Inbox
from tests.support.services import free_port

MESSAGES, REFUSES_EVERY = 60, 4
POST = f"""
    from outbox.sending import post

    for number in range({MESSAGES}):
        post(f"airport{{number}}@example.org", "Your log is due", ["Please send it."], "stress")
    """
SEND_AGAIN = """
    from outbox.jobs import INTERRUPTED
    from outbox.sending import send_again

    send_again(Mail.objects.exclude(failure=INTERRUPTED), "stress")
    """
STATES = "print(json.dumps({mail.to: [mail.state, mail.failure] for mail in Mail.objects.all()}))"


class FickleInbox(Inbox):
    is_fickle, offered = True, 0

    async def handle_DATA(self, server: Any, session: Any, envelope: Any) -> str:
        self.offered += 1
        if self.is_fickle and self.offered % REFUSES_EVERY == 0:
            return "451 Try again later"
        return await super().handle_DATA(server, session, envelope)


def _once_settled(installation: Installation) -> dict[str, list[str]]:
    """Each address's state and failure."""

    def settled() -> dict[str, list[str]] | None:
        mails = installation.python(STATES)
        return mails if all(state in ("sent", "failed") for state, _ in mails.values()) else None

    return wait_for(settled, "the mail")


def run(bench: Bench) -> None:
    inbox, port = FickleInbox(), free_port()
    installation, _ = bench.on_sqlite(
        bench.folder / "mail",
        SKYLEDGER_SMTP_URL=f"smtp://127.0.0.1:{port}",
        SKYLEDGER_MAIL_FROM="office@example.org",
        SKYLEDGER_JOB_PATIENCE_S="4",
    )
    installation.python(POST)
    with server_of(installation):
        mails = _once_settled(installation)
    visible = [state == "failed" and "did not take" in failure for state, failure in mails.values()]
    bench.check(visible == [True] * MESSAGES, "with no mail server, each message fails and says why", mails)

    smtp = Controller(inbox, hostname="127.0.0.1", port=port)
    smtp.start()
    try:
        installation.python(SEND_AGAIN)
        with installation.started("serve", "--port", 0):
            wait_for(lambda: inbox.offered >= MESSAGES // 4, "the first messages")
        at_the_kill = inbox.offered
        with server_of(installation):
            refused = Counter(state for state, _ in _once_settled(installation).values())["failed"]
            inbox.is_fickle = False
            installation.python(SEND_AGAIN)
            mails = _once_settled(installation)
    finally:
        smtp.stop()
    received = Counter(message["To"] for message in inbox.messages)
    in_doubt = {to for to, (_, failure) in mails.items() if "interrupted" in failure}
    bench.check(max(received.values()) == 1, "no message arrives twice", received)
    bench.check(mails.keys() - in_doubt <= received.keys(), "each arrives, or is shown as interrupted", mails)
    bench.check(len(in_doubt) <= 1, "only the one under way at the kill can be in doubt", in_doubt)
    bench.figure(
        f"killed after {at_the_kill}; {refused} failed and were sent again; {len(in_doubt)} in doubt"
    )
