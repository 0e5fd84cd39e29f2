"""A person's own account: name, ways of signing in, and API tokens."""

import datetime as dt
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_http_methods, require_POST

from access.callers import caller_by
from access.guard import has_second_factor, signed_in
from access.models import Token
from access.roles import AIRPORT, RANKS, READER, STAFF, Caller, ranks_up_to
from accounts.roles import role_of
from web.models import Event
from web.pages import page, posted

STATES = {
    "valid": gettext_lazy("Valid"),
    "expired": gettext_lazy("Expired"),
    "revoked": gettext_lazy("Revoked"),
}


class NameForm(forms.ModelForm):
    """The address is left to an administrator, because links to set a password go there."""

    class Meta:
        model = User
        fields = ["first_name", "last_name"]


@require_http_methods(["GET", "POST"])
def account(request: HttpRequest) -> HttpResponse:
    user = User.objects.get(pk=signed_in(request).person or 0)
    form = NameForm(posted(request), instance=user)
    if form.is_valid():
        form.save()
        if form.has_changed():
            Event.note(Event.ACCOUNTS, user.get_username(), f"Changed their name to {user.get_full_name()}.")
        messages.success(request, _("Your name has been saved."))
        return redirect(request.path)
    facts = {
        "role": role_of(user),
        "has_second_factor": has_second_factor(user),
        "provider": settings.OIDC_NAME,
    }
    return page(request, "accounts/account.html", _("Your account"), form=form, **facts)


class TokenForm(forms.Form):
    name = forms.CharField(
        label=gettext_lazy("Name"), max_length=100, help_text=gettext_lazy("Which program will use it.")
    )
    rights = forms.ChoiceField(label=gettext_lazy("Rights"))
    last_day = forms.DateField(
        label=gettext_lazy("Valid until"),
        required=False,
        help_text=gettext_lazy("Such as 2030-12-31. If you leave it empty, the token does not expire."),
    )

    def __init__(self, data: Any, caller: Caller) -> None:
        super().__init__(data)
        self._caller = caller
        rights: Any = self.fields["rights"]
        rights.choices = _rights_within(caller)

    def clean_last_day(self) -> dt.date | None:
        day = self.cleaned_data["last_day"]
        if day and day < dt.date.today():
            raise forms.ValidationError(_("This day has passed."))
        return day

    def token(self) -> Token:
        rights, last_day = self.cleaned_data["rights"], self.cleaned_data["last_day"]
        token = Token(name=self.cleaned_data["name"], role=READER, owner_id=self._caller.person)
        if self._caller.role == AIRPORT:
            token.role, token.airport_id = AIRPORT, rights
        elif rights in RANKS:
            token.role, token.rank = STAFF, rights
        token.expires_at = last_day and dt.datetime.combine(last_day, dt.time(23, 59, 59), dt.UTC)
        return token


def _rights_within(caller: Caller) -> dict[str, str]:
    if caller.role == AIRPORT:
        return {code: code for code in caller.airports}
    ranks = ranks_up_to(caller.rank) if caller.role == STAFF else []
    return {READER: "Feed reader"} | {rank: RANKS[rank] for rank in ranks}


def rights_in_words(token: Token) -> str:
    return token.airport_id or (RANKS.get(token.rank, "Approver") if token.role == STAFF else "Feed reader")


def _state_in_words(token: Token) -> object:
    if token.state == "valid" and not caller_by(token):
        return _("Without effect, because you no longer have this right")
    return STATES[token.state]


@require_http_methods(["GET", "POST"])
def tokens(request: HttpRequest) -> HttpResponse:
    caller = signed_in(request)
    form = TokenForm(posted(request), caller)
    if form.is_valid():
        token = form.token()
        secret = token.issue()
        Event.note(Event.ACCOUNTS, caller.name, f"Made the token {token} ({rights_in_words(token)}).")
        return secret_page(request, token, secret, request.path)
    own = [
        (token, rights_in_words(token), _state_in_words(token))
        for token in Token.objects.filter(owner=caller.person)
    ]
    return page(request, "accounts/tokens.html", _("Your API tokens"), form=form, tokens=own)


def secret_page(request: HttpRequest, token: Token, secret: str, back_url: str) -> HttpResponse:
    """A page of its own, because a message would keep the secret in a cookie."""
    title = _("The token {name}").format(name=token)
    return page(request, "accounts/new_token.html", title, secret=secret, back_url=back_url)


@require_POST
def revoke(request: HttpRequest, number: int) -> HttpResponse:
    caller = signed_in(request)
    token = get_object_or_404(Token, pk=number, owner=caller.person)
    if Token.objects.filter(pk=number, revoked_at=None).update(revoked_at=timezone.now()):
        Event.note(Event.ACCOUNTS, caller.name, f"Revoked the token {token}.")
    return redirect("account:tokens")


urlpatterns = [
    path("account/", account, name="own"),
    path("account/tokens/", tokens, name="tokens"),
    path("account/tokens/<int:number>/revoke/", revoke, name="revoke_token"),
]
