"""Publishes a run: its reports and findings are stored, so that no later release changes them."""

import hashlib
import json
from dataclasses import asdict, replace
from typing import Any

from django.db import transaction
from django.utils import timezone

from access.models import Authority
from access.roles import Caller
from inventory.models import Proposal, Publication, PublishedReport, Run
from reports import tables
from reports.checks.finding import Finding, table_of
from reports.checks.listing import findings_of
from reports.checks.wording import as_text
from reports.choosing import year_before
from reports.sums import YearSums
from tabular.errors import Refusal, plural
from tabular.writing import frozen
from tasks.bulk import take_turn


class OpenFindings(Refusal):
    """A strict publication is refused, because serious findings have no note."""

    code = "open_findings"

    def __init__(self, run: Run, findings: list[Finding]) -> None:
        self._open = [finding for finding in findings if finding.is_open]
        self._reason = (
            f"Run {run.pk} was not published, because it has {plural(len(self._open), 'serious finding')}. "
            "Mend each and make a new run, or acknowledge each with a note in the browser."
        )
        super().__init__(f"{self._reason}\n\n{as_text(table_of(findings))}")

    def for_the_web(self) -> dict[str, Any]:
        problems = [
            {"line": None, "column": finding.check, "value": finding.airport, "reason": finding.message}
            for finding in self._open
        ]
        return {"code": self.code, "message": self._reason, "problems": problems}


class NotAllowed(Refusal):
    code = "forbidden"


def sha256_of_record(run: Run) -> str:
    return hashlib.sha256(run.record.content.encode()).hexdigest()


def obstacle(run: Run) -> str:
    """Why this run cannot be published, apart from its reconciliation."""
    newest = Publication.objects.filter(run__year=run.year).first()
    if Publication.objects.filter(run=run).exists():
        return f"Run {run.pk} is published already."
    if newest and newest.run_id > run.pk:
        return f"Run {run.pk} is older than run {newest.run_id}, which is published. Make a new run."
    return ""


def why_not_by(caller: Caller, run: Run) -> str:
    """Why this caller may not publish the run. Pages, the API and the command all come through here."""
    if not caller.may_approve:
        return "Only an approver can publish. Propose the run, and ask an approver to approve it."
    if not Authority.current().needs_second_person:
        return ""
    rule = "Your authority requires that one person proposes a publication, and another approves it."
    proposal = Proposal.waiting().filter(run=run).first()
    if caller.person is None:
        return f"{rule} A command, or a token without an owner, is no person. Use the page Official reports."
    if proposal is None or proposal.proposer_id is None:
        return f"{rule} No person has proposed run {run.pk}."
    return f"{rule} You have proposed run {run.pk} yourself." if proposal.proposer_id == caller.person else ""


def publish(
    run: Run, note: str, by: Caller, *, strict: bool = False, acknowledged: list[Finding] | None = None
) -> Publication:
    """`acknowledged` are all of the run's findings with their notes, if the caller has just listed them."""
    if not note.strip():
        raise Refusal("A publication needs a note that says what it is.")
    sums = YearSums.of_run(run)
    reports = {name: tables.of_sums(name, sums, tables.skipped_rows_of(run)) for name in tables.FROZEN}
    findings = with_proposed_notes(run, findings_of(run)) if acknowledged is None else acknowledged
    with transaction.atomic():
        take_turn("publications")
        if reason := obstacle(run):
            raise Refusal(reason)
        if reason := why_not_by(by, run):
            raise NotAllowed(reason)
        _refuse_another_note(run, note)
        if strict and any(finding.is_open for finding in findings):
            raise OpenFindings(run, findings)
        publication = Publication.objects.create(
            run=run,
            note=note.strip(),
            published_by=by.name[:200],
            supersedes=Publication.objects.filter(run__year=run.year).first(),
            year_before=year_before(run),
            record_sha256=sha256_of_record(run),
            findings=[asdict(finding) for finding in findings],
        )
        PublishedReport.objects.bulk_create(
            PublishedReport(
                publication=publication,
                name=name,
                content=json.dumps(frozen(table)),
            )
            for name, table in reports.items()
        )
        decided = {"decided_by": publication.published_by, "decided_at": timezone.now()}
        Proposal.waiting().filter(run=run).update(outcome=Proposal.Outcome.APPROVED, **decided)
        older = Proposal.waiting().filter(run__year=run.year, run__lt=run.pk)
        older.update(outcome=Proposal.Outcome.OVERTAKEN, **decided)
    return publication


def with_proposed_notes(run: Run, findings: list[Finding]) -> list[Finding]:
    """A note counts only for a finding that is still as its writer saw it."""
    proposal = Proposal.waiting().filter(run=run).first()
    proposed = [Finding(**fields) for fields in proposal.findings] if proposal else []
    noted = {replace(finding, note=""): finding for finding in proposed}
    return [noted.get(finding, finding) for finding in findings]


def _refuse_another_note(run: Run, note: str) -> None:
    proposal = Proposal.waiting().filter(run=run).first()
    if proposal and Authority.current().needs_second_person and proposal.note.split() != note.split():
        raise Refusal(f"The note must be the proposed one, which two people have seen: {proposal.note}")
