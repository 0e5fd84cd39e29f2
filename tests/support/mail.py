"""Mail in tests: Django's own outbox, or a real SMTP server on loopback."""

import email
import email.policy
import re
from contextlib import contextmanager

from aiosmtpd.controller import Controller

from tests.support.services import free_port


def link_in(text):
    return re.search(r"https?://\S+", text)[0]


class Inbox:
    def __init__(self):
        self.messages = []

    async def handle_DATA(self, server, session, envelope):
        self.messages.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"

    def to(self, address):
        return [message for message in self.messages if message["To"] == address]


@contextmanager
def smtp_server():
    """Gives its inbox, and the variables that lead Skyledger to it."""
    inbox, port = Inbox(), free_port()
    server = Controller(inbox, hostname="127.0.0.1", port=port)
    server.start()
    try:
        yield (
            inbox,
            {"SKYLEDGER_SMTP_URL": f"smtp://127.0.0.1:{port}", "SKYLEDGER_MAIL_FROM": "office@example.org"},
        )
    finally:
        server.stop()
