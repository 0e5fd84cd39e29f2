"""Proposes a run for publication, or sends it back. Those who must act next are told by mail."""

from collections.abc import Iterable
from dataclasses import asdict

from django.contrib.auth.models import User
from django.db import transaction
from django.http import HttpRequest
from django.urls import reverse
from django.utils import timezone

from access.callers import rank_of
from access.models import Authority
from access.roles import APPROVER, Caller
from inventory.models import Proposal, Run
from outbox.sending import has_mail_server, post
from reports.checks.finding import Finding
from reports.publishing import NotAllowed, obstacle
from tabular.errors import Refusal
from tasks.bulk import take_turn
from web.pages import absolute_url


def other_approvers(caller: Caller) -> list[User]:
    staff = User.objects.filter(is_staff=True, is_active=True).exclude(pk=caller.person or 0)
    return [user for user in staff.select_related("profile") if rank_of(user) == APPROVER]


@transaction.atomic
def propose(run: Run, note: str, findings: list[Finding], by: Caller, request: HttpRequest) -> Proposal:
    """It takes the place of any other proposal for that year."""
    take_turn("publications")
    if reason := obstacle(run):
        raise Refusal(reason)
    if by.person is None and Authority.current().needs_second_person:
        raise NotAllowed(
            "Only a person can propose a run. Use a token that you have made under Your account."
        )
    Proposal.waiting().filter(run__year=run.year).update(
        outcome=Proposal.Outcome.OVERTAKEN, decided_by=by.name[:200], decided_at=timezone.now()
    )
    proposal = Proposal.objects.create(
        run=run,
        note=note.strip(),
        findings=[asdict(finding) for finding in findings],
        proposer_id=by.person,
        proposed_by=by.name[:200],
    )
    subject = f"{by.name} proposes to publish {run}"
    _tell(other_approvers(by), subject, proposal.note, run, by, request)
    return proposal


@transaction.atomic
def send_back(run: Run, reason: str, by: Caller, request: HttpRequest) -> None:
    """The proposer may also take a proposal back."""
    take_turn("publications")
    if not (proposal := Proposal.waiting().filter(run=run).first()):
        raise Refusal(f"No proposal of run {run.pk} is waiting.")
    is_own = by.person is not None and by.person == proposal.proposer_id
    if not (by.may_approve or is_own):
        raise NotAllowed("Only an approver, or the proposer, can send a proposal back.")
    Proposal.objects.filter(pk=proposal.pk).update(
        outcome=Proposal.Outcome.SENT_BACK, decided_by=by.name[:200], decided_at=timezone.now(), reason=reason
    )
    if proposal.proposer and not is_own:
        _tell([proposal.proposer], f"{by.name} has sent back {run}", reason, run, by, request)


def _tell(
    people: Iterable[User], subject: str, text: str, run: Run, by: Caller, request: HttpRequest
) -> None:
    link = absolute_url(reverse("staff:review", args=[run.pk]), request)
    for person in people:
        if person.email and has_mail_server():
            post(person.email, subject, [f"{subject}:", text, link], by.name)
