"""Everything that anyone did, gathered from the tables that keep it."""

import datetime as dt
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from django.contrib import admin
from django.contrib.admin.models import LogEntry
from django.db.models import Count, Max
from django.db.models.functions import TruncMinute
from django.urls import reverse
from django.utils.http import urlencode

from collecting.models import Comment
from flights.models import Log, RegisterImport
from inventory.models import HandOver, Proposal, Publication, Run, Submission
from outbox.sending import SEND
from tabular.errors import plural
from tasks.models import Job
from web.admin_bases import TrackedAdmin
from web.models import Edit, Event

REFERENCE = Event.REFERENCE
RUNS, PUBLICATIONS, JOBS, OTHER = "runs", "publications", "jobs", "other"
AREAS = {
    Event.LOGS: "Logs",
    REFERENCE: "Reference data",
    RUNS: "Runs",
    PUBLICATIONS: "Publications",
    JOBS: "Jobs",
    Event.ACCOUNTS: "Accounts",
    OTHER: "Other",
}
APPS_OF_ACCOUNTS = ("auth", "access", "accounts", "axes")


class Deed(NamedTuple):
    at: dt.datetime
    by: str
    area: str
    what: str
    link: str = ""


def all_deeds() -> list[Deed]:
    """The newest comes first."""
    sources: list[Callable[[], Iterator[Deed]]] = [
        _edits,
        _imports,
        _comments,
        _runs,
        _publications,
        _submissions,
        _jobs,
        _events,
        _other_forms,
    ]
    return sorted((deed for source in sources for deed in source()), key=lambda deed: deed.at, reverse=True)


def _edits() -> Iterator[Deed]:
    """One person's edits of one table in one minute are one line, since an import may make thousands."""
    groups = Edit.objects.order_by().values("by", "model", "action", minute=TruncMinute("at"))
    for group in groups.annotate(rows=Count("pk"), last_at=Max("at"), example=Max("what")):
        what = group["example"] + f" and {plural(group['rows'] - 1, 'other')}" * (group["rows"] > 1)
        query = urlencode({"model": group["model"], "action__exact": group["action"], "by": group["by"]})
        link = f"{reverse('admin:web_edit_changelist')}?{query}"
        yield Deed(group["last_at"], group["by"], REFERENCE, f"{group['action'].capitalize()} {what}.", link)


def _imports() -> Iterator[Deed]:
    tables: dict[str, Any] = {
        Event.LOGS: Log.objects.all(),
        REFERENCE: RegisterImport.objects.defer("journal"),
    }
    for area, rows in tables.items():
        for row in rows:
            link = reverse(f"admin:flights_{row._meta.model_name}_change", args=[row.pk])
            yield Deed(row.imported_at, row.imported_by, area, f"Uploaded {row}.", link)
            if row.withdrawn_at:
                yield Deed(
                    row.withdrawn_at, row.withdrawn_by, area, f"Withdrew {row}. {row.withdrawal_reason}", link
                )


def _comments() -> Iterator[Deed]:
    for each in Comment.objects.defer("text"):
        link = reverse("staff:log_comments", args=[each.log_id])
        yield Deed(each.written_at, each.written_by, Event.LOGS, f"Commented on log {each.log_id}.", link)


def _runs() -> Iterator[Deed]:
    for run in Run.objects.all():
        yield Deed(
            run.created_at,
            run.started_by,
            RUNS,
            f"Computed {run}.",
            f"{reverse('staff:dashboard')}?run={run.pk}",
        )


def _publications() -> Iterator[Deed]:
    def deed(at: dt.datetime, by: str, what: str, run: Run) -> Deed:
        return Deed(at, by, PUBLICATIONS, what, reverse("staff:review", args=[run.pk]))

    for proposal in Proposal.objects.select_related("run"):
        run = proposal.run
        yield deed(proposal.proposed_at, proposal.proposed_by, f"Proposed {run}: {proposal.note}", run)
        if proposal.decided_at and proposal.outcome == Proposal.Outcome.SENT_BACK:
            yield deed(proposal.decided_at, proposal.decided_by, f"Sent back {run}: {proposal.reason}", run)
    for each in Publication.objects.select_related("run"):
        yield deed(each.published_at, each.published_by, f"Published {each.run}: {each.note}", each.run)
    for noted in HandOver.objects.select_related("publication__run"):
        run = noted.publication.run
        yield deed(noted.noted_at, noted.noted_by, f"Handed over {run} {noted}.", run)


def _submissions() -> Iterator[Deed]:
    for each in Submission.objects.defer("tables"):
        link = f"{reverse('staff:series')}?year={each.year}"
        yield Deed(each.proposed_at, each.proposed_by, PUBLICATIONS, f"Froze {each}: {each.note}", link)
        if each.published_at:
            yield Deed(each.published_at, each.published_by, PUBLICATIONS, f"Published {each}.", link)


def _jobs() -> Iterator[Deed]:
    """They also show what was tried and refused."""
    for job in (
        Job.objects.filter(parent=None).exclude(kind=SEND).only("title", "status", "started_by", "created_at")
    ):
        yield Deed(
            job.created_at,
            job.started_by,
            JOBS,
            f"{job.title}: {job.status}.",
            reverse("staff:job", args=[job.pk]),
        )


def _events() -> Iterator[Deed]:
    for event in Event.objects.all():
        yield Deed(event.at, event.by, event.area, event.what)


def _other_forms() -> Iterator[Deed]:
    """The admin's own notes, of the tables that keep no edits."""
    for entry in LogEntry.objects.select_related("user", "content_type"):
        model = entry.content_type and entry.content_type.model_class()
        if model and not isinstance(admin.site._registry.get(model), TrackedAdmin):
            verb = "Added" if entry.is_addition() else "Changed" if entry.is_change() else "Deleted"
            area = Event.ACCOUNTS if model._meta.app_label in APPS_OF_ACCOUNTS else OTHER
            details = entry.get_change_message() if entry.is_change() else ""
            what = f"{verb} the {model._meta.verbose_name} {entry.object_repr}. {details}"
            yield Deed(entry.action_time, entry.user.get_username(), area, what.strip())
