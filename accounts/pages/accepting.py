"""The page behind an invitation's link."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.forms import SetPasswordForm
from django.contrib.auth.models import User
from django.db import IntegrityError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import translation
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from access.models import digest_of
from accounts.inviting import accept, can_take, offer_in_words
from accounts.models import Invitation
from accounts.pages.passwords import dead_link, shorten_help
from web.pages import page, posted


@require_http_methods(["GET", "POST"])
def invitation(request: HttpRequest, secret: str) -> HttpResponse:
    """Opening the link changes nothing, since mail scanners open links too."""
    found = Invitation.still_open().filter(sha256=digest_of(secret)).first()
    if not found:
        return dead_link(request)
    if isinstance(request.user, User):
        return _for_account(request, found, request.user)
    has_chosen = settings.LANGUAGE_COOKIE_NAME in request.COOKIES
    with translation.override(translation.get_language() if has_chosen else found.language):
        return _for_newcomer(request, found)


def _for_newcomer(request: HttpRequest, found: Invitation) -> HttpResponse:
    user = User(username=found.email, email=found.email)
    form = shorten_help(SetPasswordForm(user, posted(request)))
    if form.is_valid():
        try:
            if not accept(found, form.save(commit=False)):
                return dead_link(request)
        except IntegrityError:
            form.add_error(
                None, _("No new account can be made with this link. Sign in first, or ask the authority.")
            )
        else:
            login(request, user, "django.contrib.auth.backends.ModelBackend")
            messages.success(
                request, _("Your account is ready. Its name is {name}.").format(name=found.email)
            )
            return redirect("public:start")
    introduction = [
        offer_in_words(found),
        _("Choose a password. You will sign in with it and with the name {name}.").format(name=found.email),
    ]
    links = {
        _("I already have an account"): f"{reverse('public:sign_in')}?{urlencode({'next': request.path})}"
    }
    return _page(request, form, introduction, links=links)


def _for_account(request: HttpRequest, found: Invitation, user: User) -> HttpResponse:
    if not can_take(user, found):
        message = _("This invitation is not for the account {name}. Sign out, and open the link again.")
        return page(request, "web/message.html", _("Your invitation"), message=message.format(name=user))
    if request.method == "POST":
        return redirect("public:start") if accept(found, user) else dead_link(request)
    added = _("If you accept, this is added to your account {name}.").format(name=user)
    return _page(request, forms.Form(), [offer_in_words(found), added])


def _page(request: HttpRequest, form: forms.Form, introduction: list[str], **more: Any) -> HttpResponse:
    context = {"form": form, "introduction": introduction, "submit": _("Accept the invitation")}
    return page(request, "web/form.html", _("Your invitation"), **context, **more)
