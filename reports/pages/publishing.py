"""Proposing a run, approving or publishing it, and noting that it was handed over."""

import datetime as dt

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path, reverse
from django.views.decorators.http import require_http_methods

from access.guard import signed_in
from access.roles import Caller
from inventory.models import HandOver, Proposal, Publication, Run
from reports import proposing
from reports.checks.listing import findings_of
from reports.checks.wording import summary
from reports.pages.publish_form import PublishForm
from reports.publishing import obstacle, publish, why_not_by, with_proposed_notes
from tabular.errors import Refusal
from web.pages import page, posted

PUBLISH, APPROVE, PROPOSE = "Publish", "Approve and publish", "Propose for publication"


def step_for(caller: Caller, run: Run) -> str:
    """What this person's form does."""
    if why_not_by(caller, run):
        return PROPOSE
    return APPROVE if Proposal.waiting().filter(run=run).exists() else PUBLISH


@require_http_methods(["GET", "POST"])
def publish_run(request: HttpRequest, number: int) -> HttpResponse:
    caller, run = signed_in(request), get_object_or_404(Run, pk=number)
    step, reason_against = step_for(caller, run), obstacle(run)
    findings = findings_of(run)
    proposal = Proposal.waiting().filter(run=run).first() if step == APPROVE else None
    shown = with_proposed_notes(run, findings) if proposal else findings
    form = PublishForm(posted(request), [] if reason_against else shown, proposal)
    if form.is_valid():
        try:
            if request.POST.get("step", step) != step:  # a click on Propose must never publish
                raise Refusal(
                    "Nothing was done, because the proposal has changed meanwhile. Check the form again."
                )
            if step == PROPOSE:
                _propose(request, run, form)
            else:
                publish(run, form.cleaned_data["note"], caller, strict=True, acknowledged=form.acknowledged())
            return redirect("staff:review", number)
        except Refusal as refusal:
            form.add_error(None, str(refusal))
    earlier = Publication.in_force().filter(run__year=run.year).first()
    introduction = [
        why_not_by(caller, run),
        f"{proposal.proposed_by} proposed this on {proposal.proposed_at:%Y-%m-%d}." if proposal else "",
        "A published run goes to the feed readers at once, and can never be changed or withdrawn.",
        reason_against or (f"It supersedes run {earlier.run_id}, which is kept." if earlier else ""),
        *run.warnings,
    ]
    return page(
        request,
        "reports/publish.html",
        f"Propose {run}" if step == PROPOSE else f"Publish {run}",
        run=run,
        form=form,
        step=step,
        proposal=proposal,
        introduction=filter(None, introduction),
        summary=summary([finding.severity for finding in findings]),
    )


def _propose(request: HttpRequest, run: Run, form: PublishForm) -> None:
    caller = signed_in(request)
    proposing.propose(run, form.cleaned_data["note"], form.acknowledged(), caller, request)
    if not proposing.other_approvers(caller):
        messages.warning(request, "Nobody else is an approver yet. An administrator can invite one.")


class ReasonForm(forms.Form):
    reason = forms.CharField(
        max_length=5000, widget=forms.Textarea({"rows": 4}), help_text="What must change."
    )


@require_http_methods(["GET", "POST"])
def send_back(request: HttpRequest, number: int) -> HttpResponse:
    run, form = get_object_or_404(Run, pk=number), ReasonForm(posted(request))
    if form.is_valid():
        try:
            proposing.send_back(run, form.cleaned_data["reason"], signed_in(request), request)
            return redirect("staff:review", number)
        except Refusal as refusal:
            form.add_error(None, str(refusal))
    links = {"Back": reverse("staff:review", args=[number])}
    return page(request, "web/form.html", f"Send back {run}", form=form, submit="Send it back", links=links)


class HandOverForm(forms.ModelForm):
    class Meta:
        model = HandOver
        fields = ["recipient", "day"]
        help_texts = {"recipient": "Who got the tables, such as the national inventory team."}


@require_http_methods(["GET", "POST"])
def hand_over(request: HttpRequest, number: int) -> HttpResponse:
    publication = get_object_or_404(Publication, run=number)
    form = HandOverForm(posted(request), initial={"day": dt.date.today()})
    if form.is_valid():
        noted = {"noted_by": signed_in(request).name}
        HandOver.objects.get_or_create(publication=publication, **form.cleaned_data, defaults=noted)
        return redirect("staff:review", number)
    return page(
        request,
        "web/form.html",
        f"Note the hand-over of {publication.run}",
        form=form,
        introduction=[
            "Skyledger sends nothing itself. Download the official reports, send them, and note it here."
        ],
        submit="Note the hand-over",
        links={"Official reports": reverse("staff:review", args=[number])},
    )


urlpatterns = [
    path("runs/<int:number>/publish/", publish_run, name="publish"),
    path("runs/<int:number>/send-back/", send_back, name="send_back"),
    path("runs/<int:number>/hand-over/", hand_over, name="hand_over"),
]
