from typing import Any

from django.core.management.base import CommandParser

from access.roles import STAFF, Caller
from engines.origins import COMMAND_LINE
from reports import tables
from reports.checks.wording import as_text
from reports.choosing import add_run_arguments, chosen_run
from reports.publishing import publish
from reports.series import submitting
from tabular.errors import Refusal
from tasks import commands


class Command(commands.Command):
    help = "Publish a year's newest run. This cannot be undone, but a later run can supersede it."

    def add_arguments(self, parser: CommandParser) -> None:
        add_run_arguments(parser)
        parser.add_argument("--note", required=True, metavar="TEXT", help="what it is, for its readers")
        parser.add_argument("--strict", action="store_true", help="refuse while a serious finding is open")
        parser.add_argument(
            "--submission",
            action="store_true",
            help="publish the whole series up to that year, and not a run",
        )

    def run(self, **options: Any) -> None:
        if options["submission"]:
            self._submit(options)
            return
        run = chosen_run(options)
        earlier = publish(
            run, options["note"], Caller(COMMAND_LINE, STAFF), strict=options["strict"]
        ).supersedes
        self.say(f"Published {run}." + (f" It supersedes run {earlier.run_id}." if earlier else ""))
        self.say(as_text(tables.of_run("checks", run)))
        self.warn(run.warnings)

    def _submit(self, options: dict[str, Any]) -> None:
        if options["year"] is None or options["run"] is not None or options["strict"]:
            raise Refusal("Publish a submission with: publish --submission --year Y --note TEXT")
        by = Caller(COMMAND_LINE, STAFF)
        submission = submitting.prepared(min(options["year"], 2100), options["note"], by, self.progress)
        submitting.publish(submission, by)
        self.say(f"Published {submission}, with the tables {', '.join(submission.tables)}.")
        self.warn(submission.tables["series"]["notes"][1:])
