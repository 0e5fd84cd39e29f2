"""The pages that withdraw a log or an import of the register. Each first says what would change."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect

from access.guard import signed_in
from flights.logs import withdrawing as logs
from flights.models import Log, RegisterImport
from flights.models.withdrawals import LONGEST_REASON
from flights.register import withdrawing as register
from tabular.errors import Refusal
from web.pages import page


class ReasonForm(forms.Form):
    reason = forms.CharField(
        max_length=LONGEST_REASON,
        widget=forms.Textarea({"rows": 3}),
        help_text="It is stored, and shown with your name.",
        error_messages={"required": "Say in a few words what was wrong."},
    )


def withdraw_log(request: HttpRequest, number: int, back_url: str) -> HttpResponse:
    caller = signed_in(request)
    log = get_object_or_404(Log.objects.seen_by(caller), pk=number)
    form = _form(request)
    try:
        if form.is_valid():
            messages.success(
                request, " ".join(logs.withdraw_log(number, form.cleaned_data["reason"], caller))
            )
            return redirect(back_url)
        effect = logs.foresee(log, caller)
    except Refusal as refusal:
        return _page(request, log, back_url, refusal=refusal)
    paragraphs = [*effect.in_words(caller), "To undo the withdrawal, upload the file again."]
    return _page(request, log, back_url, form=form, paragraphs=paragraphs)


def withdraw_register(request: HttpRequest, number: int, back_url: str) -> HttpResponse:
    imported = get_object_or_404(RegisterImport, pk=number)
    form = _form(request)
    try:
        if form.is_valid():
            done = register.withdraw_register(number, form.cleaned_data["reason"], signed_in(request).name)
            messages.success(request, " ".join(done.messages))
            for warning in done.warnings:
                messages.warning(request, warning)
            return redirect(back_url)
        effect = register.foresee(imported)
    except Refusal as refusal:
        return _page(request, imported, back_url, refusal=refusal)
    paragraphs = [*effect.in_words(), "To undo the withdrawal, import the file again."]
    return _page(request, imported, back_url, form=form, paragraphs=paragraphs, warnings=effect.warnings())


def _form(request: HttpRequest) -> ReasonForm:
    return ReasonForm(request.POST if request.method == "POST" else None)


def _page(request: HttpRequest, what: object, back_url: str, **context: Any) -> HttpResponse:
    return page(request, "flights/withdraw.html", f"Withdraw {what}?", back_url=back_url, **context)
