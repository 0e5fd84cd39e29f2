from typing import Any

from allauth.mfa.models import Authenticator
from django.core.management.base import CommandParser

from engines.origins import COMMAND_LINE
from tabular.errors import Refusal
from tasks import commands
from web.models import Event


class Command(commands.Command):
    help = "Remove an account's second factor, for an administrator who has lost it and its recovery codes."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("name", metavar="ACCOUNT")

    def run(self, **options: Any) -> None:
        name = options["name"]
        removed, _ = Authenticator.objects.filter(user__username=name).delete()
        if not removed:
            raise Refusal(f"No account with the name {name} has a second factor.")
        Event.note(Event.ACCOUNTS, COMMAND_LINE, f"Removed the second factor of {name}.")
        self.say(f"Removed the second factor of {name}.")
