"""One sign-in for every role, and the way to each role's start page."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from access.models import caller_of
from access.roles import AIRPORT, READER, STAFF
from skyledger.errors import refused
from web.pages import page

START_PAGES = {STAFF: "admin:index", AIRPORT: "portal:home", READER: "account:api_browser"}


@require_safe
def start(request: HttpRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        return redirect(settings.LOGIN_URL)
    if caller := caller_of(request):
        return redirect(START_PAGES[caller.role])
    return refused(request, 403, "No role yet", "Your account has no role. Ask the authority to give it one.")


class SignIn(views.LoginView):
    def render_to_response(self, context: dict[str, Any], **options: Any) -> HttpResponse:
        return page(self.request, "web/form.html", "Sign in", form=context["form"], submit="Sign in")


class ChangePassword(views.PasswordChangeView):
    success_url = "/"

    def form_valid(self, form: Any) -> HttpResponse:
        messages.success(self.request, "Your password has been changed.")
        return super().form_valid(form)

    def render_to_response(self, context: dict[str, Any], **options: Any) -> HttpResponse:
        return page(
            self.request, "web/form.html", "Change your password", form=context["form"], submit="Change"
        )


def locked_out(request: HttpRequest, *details: Any) -> HttpResponse:
    minutes = settings.AXES_COOLOFF_TIME.seconds // 60
    response = refused(request, 429, "Too many attempts", f"Signing in is locked for {minutes} minutes.")
    response["Retry-After"] = str(60 * minutes)
    return response
