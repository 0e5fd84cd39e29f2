from typing import Any

from django.core.management.base import CommandParser

from engines.origins import COMMAND_LINE
from flights.register.withdrawing import NOT_RECORDED, withdraw_register
from tasks import commands


class Command(commands.Command):
    help = f"Withdraw an import of the register, and leave the register as it was before. {NOT_RECORDED}"

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("number", metavar="ID", type=int, help="the number that the import printed")
        parser.add_argument("--reason", metavar="TEXT", required=True, help="what was wrong with the import")

    def run(self, **options: Any) -> None:
        withdrawn = withdraw_register(options["number"], options["reason"], COMMAND_LINE)
        self.say("\n".join(withdrawn.messages))
        self.warn(withdrawn.warnings)
