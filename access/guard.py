"""Denies every page that nobody has been given."""

from typing import Any

from django.contrib.auth.backends import BaseBackend
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from access.models import caller_of
from access.roles import AIRPORT, EVERY_ROLE, STAFF, Caller

# By URL namespace. A route in no namespace, or in one that is not listed, is closed to all.
ROLES_OF = {"admin": (STAFF,), "staff": (STAFF,), "portal": (AIRPORT,), "account": EVERY_ROLE}
OPEN = "public"
GUARDED_BY_ITS_VIEWS = "api"  # see `access.api.HasRole`

# Staff may do everything in these. Accounts and tokens are for superusers.
STAFF_APPS = ("engines", "flights", "inventory", "noise", "tasks", "web")


class Guard(MiddlewareMixin):
    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponse | None:
        namespace = request.resolver_match.namespace if request.resolver_match else ""
        if namespace in (OPEN, GUARDED_BY_ITS_VIEWS):
            return None
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        if signed_in(request).role not in ROLES_OF.get(namespace, ()):
            raise PermissionDenied
        return None


def signed_in(request: HttpRequest) -> Caller:
    if caller := caller_of(request):
        return caller
    raise PermissionDenied


class StaffPermissions(BaseBackend):
    def has_perm(self, user_obj: Any, perm: str, obj: Any = None) -> bool:
        return self.has_module_perms(user_obj, perm.partition(".")[0])

    def has_module_perms(self, user_obj: Any, app_label: str) -> bool:
        return bool(user_obj.is_active and user_obj.is_staff and app_label in STAFF_APPS)
