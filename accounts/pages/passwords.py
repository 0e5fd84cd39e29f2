"""Changing a password, and setting a forgotten one through a link that works once."""

import datetime as dt
from typing import Any, TypeVar

from axes.utils import reset as lift_lock
from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views
from django.contrib.auth.forms import PasswordResetForm
from django.contrib.auth.models import User
from django.contrib.auth.tokens import default_token_generator
from django.http import HttpRequest, HttpResponse
from django.urls import reverse, reverse_lazy
from django.utils import timezone, translation
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from outbox.models import LINK, Mail
from outbox.sending import has_mail_server, post
from web.languages import ENGLISH
from web.models import Event
from web.pages import absolute_url, message_page, page, posted

AnyForm = TypeVar("AnyForm", bound=forms.BaseForm)

RESET_FORM = "the form for forgotten passwords"
PAUSE = dt.timedelta(minutes=5)  # between two mails to one address
LINK_HOURS = settings.PASSWORD_RESET_TIMEOUT // 3600


def shorten_help(form: AnyForm) -> AnyForm:
    form.fields["new_password1"].help_text = _(
        "At least 8 characters. It must not be common, or like your name."
    )
    return form


def dead_link(request: HttpRequest) -> HttpResponse:
    """The same answer for every cause, so that it tells nothing about any account."""
    message = _("This link has expired, has been used, or is incomplete. Ask for a new one.")
    return message_page(request, 404, _("This link does not work"), message)


def reset_link(user: User, request: HttpRequest) -> str:
    parts = [urlsafe_base64_encode(str(user.pk).encode()), default_token_generator.make_token(user)]
    return absolute_url(reverse("public:new_password", args=parts), request)


class ChangePassword(views.PasswordChangeView):
    success_url = "/"

    def form_valid(self, form: Any) -> HttpResponse:
        Event.note(Event.ACCOUNTS, form.user.get_username(), "Changed their password.")
        messages.success(self.request, _("Your password has been changed."))
        return super().form_valid(form)

    def render_to_response(self, context: dict[str, Any], **options: Any) -> HttpResponse:
        form = shorten_help(context["form"])
        return page(
            self.request,
            "web/form.html",
            _("Change your password"),
            form=form,
            submit=_("Change"),
            only_reads=True,
        )


@require_http_methods(["GET", "POST"])
def forgotten(request: HttpRequest) -> HttpResponse:
    title = _("Forgotten password")
    if not has_mail_server():
        message = _("This installation sends no mail. Ask the authority for a link to set a new password.")
        return page(request, "web/message.html", title, message=message)
    form = PasswordResetForm(posted(request))
    if not form.is_valid():
        return page(request, "web/form.html", title, form=form, submit=_("Send me a link"))
    address = form.cleaned_data["email"]
    recent = Mail.objects.filter(
        to__iexact=address, written_by=RESET_FORM, written_at__gt=timezone.now() - PAUSE
    )
    if not recent.exists():
        for user in form.get_users(address):
            _mail_link(user, request)
    message = _("If an account has this address, a link is on its way to it. Also look in your spam folder.")
    return page(request, "web/message.html", title, message=message)


def _mail_link(user: Any, request: HttpRequest) -> None:
    own = getattr(user, "profile", None)
    language = ENGLISH if user.is_staff else (own and own.language) or translation.get_language()
    with translation.override(language):
        paragraphs = [
            _("Somebody has asked for a new password for the account {name}.").format(name=user),
            _("Open this link to set it. It works once, and for {hours} hours.").format(hours=LINK_HOURS),
            LINK,
            _("If it was not you, do nothing. Your password then stays as it is."),
        ]
        post(user.email, _("A new password for Skyledger"), paragraphs, RESET_FORM, reset_link(user, request))


class NewPassword(views.PasswordResetConfirmView):
    """It signs nobody in, so a second factor is still asked for."""

    success_url = reverse_lazy("public:sign_in")

    def form_valid(self, form: Any) -> HttpResponse:
        name = form.user.get_username()
        lift_lock(username=name)
        Event.note(Event.ACCOUNTS, name, "Set a new password through a link.")
        messages.success(
            self.request, _("Your password has been changed. Sign in as {name}.").format(name=name)
        )
        return super().form_valid(form)

    def render_to_response(self, context: dict[str, Any], **options: Any) -> HttpResponse:
        if not context["validlink"]:
            return dead_link(self.request)
        form = shorten_help(context["form"])
        return page(self.request, "web/form.html", _("Set a new password"), form=form, submit=_("Change"))
