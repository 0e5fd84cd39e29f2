"""One sign-in for every role, and the way to each role's start page."""

from typing import Any

from allauth.account.internal.flows.login import record_authentication
from allauth.account.utils import perform_login
from django.conf import settings
from django.contrib.auth import views
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from access.callers import caller_of
from access.roles import AIRPORT, READER, STAFF
from web.pages import message_page, page

START_PAGES = {STAFF: "admin:index", AIRPORT: "portal:home", READER: "readers:years"}


@require_safe
def start(request: HttpRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        return redirect(settings.LOGIN_URL)
    if caller := caller_of(request):
        return redirect(START_PAGES[caller.role])
    message = _("Your account has no role. Ask the authority to give it one.")
    return message_page(request, 403, _("No role yet"), message)


class SignInForm(AuthenticationForm):
    def clean_username(self) -> str:
        """People write their e-mail address with any capitals."""
        name = self.cleaned_data["username"]
        return name.lower() if "@" in name and not User.objects.filter(username=name).exists() else name


class SignIn(views.LoginView):
    form_class = SignInForm

    def form_valid(self, form: Any) -> HttpResponse:
        """django-allauth goes on from here, and asks for the second factor if the account has one."""
        user = form.get_user()
        record_authentication(self.request, user, method="password", reauthenticated=True)
        return perform_login(self.request, user, redirect_url=self.get_success_url())

    def render_to_response(self, context: dict[str, Any], **options: Any) -> HttpResponse:
        values = {"form": context["form"], "next": context["next"], "provider": settings.OIDC_NAME}
        return page(self.request, "accounts/sign_in.html", _("Sign in"), **values)


def locked_out(request: HttpRequest, *details: Any) -> HttpResponse:
    minutes = settings.AXES_COOLOFF_TIME.seconds // 60
    message = _("Signing in is locked for {minutes} minutes.").format(minutes=minutes)
    response = message_page(request, 429, _("Too many attempts"), message)
    response["Retry-After"] = str(60 * minutes)
    return response
