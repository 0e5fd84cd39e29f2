"""Denies every page that nobody has been given."""

from typing import Any

from allauth.mfa.models import Authenticator
from django.contrib.auth.backends import BaseBackend
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

from access.callers import ACTING_FOR, caller_of, rank_of
from access.models import Authority
from access.roles import AIRPORT, EVERY_ROLE, READER, STAFF, VIEWER, Caller

# By URL namespace. A route in no namespace, or in one that is not listed, is closed to all.
ROLES_OF = {
    "admin": (STAFF,),
    "staff": (STAFF,),
    "portal": (AIRPORT,),
    "readers": (STAFF, READER),
    "account": EVERY_ROLE,
}
OPEN = "public"
GUARDED_BY_ITS_VIEWS = "api"  # see `access.api.HasRole`

# django-allauth finds its routes by their bare names, so they cannot have a namespace.
STEPS_OF_SIGNING_IN = {
    *("account_login", "account_logout", "account_inactive", "mfa_authenticate"),
    *("openid_connect_login", "openid_connect_callback"),
    *("socialaccount_login_cancelled", "socialaccount_login_error"),
}
OF_OWN_CREDENTIALS = {
    *("account_reauthenticate", "mfa_reauthenticate", "mfa_index", "mfa_activate_totp"),
    *("mfa_deactivate_totp", "mfa_view_recovery_codes", "mfa_generate_recovery_codes"),
    *("mfa_download_recovery_codes", "socialaccount_connections"),
}
# These take a POST, but change no data, so a viewer may use them.
ONLY_READING = {
    "staff:compare",
    "staff:verify",
    "staff:fill_annex",
    "staff:fill_series",
    "admin:logout",
    "admin:password_change",
}

# Compilers and approvers may do everything in these. Accounts and the authority's rules are for superusers.
STAFF_APPS = ("collecting", "engines", "flights", "inventory", "noise", "outbox", "tasks", "web")


class OnlyViewing(PermissionDenied):
    """A viewer has tried to change something."""


class Guard(MiddlewareMixin):
    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        assert request.resolver_match
        namespace, route = request.resolver_match.namespace, request.resolver_match.view_name
        if namespace in (OPEN, GUARDED_BY_ITS_VIEWS) or route in STEPS_OF_SIGNING_IN:
            return None
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        caller = signed_in(request)
        if route in OF_OWN_CREDENTIALS:
            return None
        if caller.role not in ROLES_OF.get(namespace, ()):
            raise PermissionDenied
        if lacks_second_factor(request.user):
            return redirect("mfa_activate_totp")
        if caller.is_viewer and _would_change_data(request, namespace, route):
            raise OnlyViewing
        if caller.role == AIRPORT:
            _choose_airport(request, caller)
        return None


def _would_change_data(request: HttpRequest, namespace: str, route: str) -> bool:
    return request.method not in ("GET", "HEAD") and namespace != "account" and route not in ONLY_READING


def _choose_airport(request: HttpRequest, caller: Caller) -> None:
    """A form names the airport that it was shown for, since another tab may have chosen a different one."""
    if wanted := request.POST.get(ACTING_FOR) or request.GET.get(ACTING_FOR):
        if wanted not in caller.airports:
            raise PermissionDenied
        request.session[ACTING_FOR] = wanted


def has_second_factor(user: Any) -> bool:
    return Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP).exists()


def lacks_second_factor(user: Any) -> bool:
    return user.is_staff and Authority.current().needs_second_factor and not has_second_factor(user)


def signed_in(request: HttpRequest) -> Caller:
    if caller := caller_of(request):
        return caller
    raise PermissionDenied


class StaffPermissions(BaseBackend):
    def has_perm(self, user_obj: Any, perm: str, obj: Any = None) -> bool:
        app_label, _, codename = perm.partition(".")
        if not self.has_module_perms(user_obj, app_label):
            return False
        return codename.startswith("view_") or rank_of(user_obj) != VIEWER

    def has_module_perms(self, user_obj: Any, app_label: str) -> bool:
        return bool(user_obj.is_active and user_obj.is_staff and app_label in STAFF_APPS)
