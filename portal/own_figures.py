"""An airport proposes its own figures."""

import datetime as dt

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods

from access.guard import signed_in
from inventory import own_figures
from inventory.models import FiguresProposal
from inventory.models.apron import PROPOSED_FIGURES
from web.pages import page, posted
from web.parts import Cell, Table, verbatim
from web.wording import translated

INTRODUCTION = (
    "Give what you know, and leave the rest empty. The figures count once the authority has accepted them, "
    "from the year that you give until you send later ones."
)


class ProposalForm(forms.ModelForm):
    class Meta:
        model = FiguresProposal
        fields = ["from_year", *PROPOSED_FIGURES, "reference"]

    def clean(self) -> None:
        super().clean()
        if not self.errors and all(self.cleaned_data[name] is None for name in PROPOSED_FIGURES):
            raise forms.ValidationError(translated("Give at least one figure."))


@require_http_methods(["GET", "POST"])
def propose(request: HttpRequest) -> HttpResponse:
    caller = signed_in(request)
    proposal = FiguresProposal(airport_id=caller.airport, proposed_by=caller.name[:200])
    form = ProposalForm(posted(request), instance=proposal, initial={"from_year": dt.date.today().year})
    if form.is_valid():
        own_figures.propose(proposal)
        messages.success(request, translated("Your figures now wait for the authority."))
        return redirect("portal:own_figures")
    labels = [str(form.fields[name].label) for name in PROPOSED_FIGURES]
    rows = [
        [
            str(each.from_year),
            Cell(each.get_outcome_display(), note=verbatim(each.decided_by)),
            *("" if (value := getattr(each, name)) is None else f"{value:g}" for name in PROPOSED_FIGURES),
        ]
        for each in FiguresProposal.objects.filter(airport=caller.airport)
    ]
    sent = Table("What you have sent", ["From the year", "State", *labels], rows, labels=2) if rows else None
    context = {"form": form, "introduction": [INTRODUCTION], "submit": "Send to the authority", "sent": sent}
    return page(request, "portal/own_figures.html", "Your figures", **context)
