"""Who calls the API. In a view, `request.auth` is the `Caller`."""

from typing import Any

from django.contrib.auth.models import AnonymousUser
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication, exceptions, permissions
from rest_framework.request import Request

from access.callers import caller_of, caller_with
from access.guard import lacks_second_factor
from access.roles import Caller


class BearerToken(authentication.TokenAuthentication):
    keyword = "Bearer"

    def authenticate_credentials(self, key: str) -> tuple[Any, Any]:
        if caller := caller_with(key):
            return AnonymousUser(), caller
        raise exceptions.AuthenticationFailed(
            "This token is unknown, has expired, has been revoked, or its owner has lost the right to it."
        )


class Session(authentication.SessionAuthentication):
    def authenticate(self, request: Request) -> tuple[Any, Any] | None:
        found = super().authenticate(request)
        if found and lacks_second_factor(found[0]):
            raise exceptions.PermissionDenied("Set up a second factor first. The start page leads you there.")
        return found and (found[0], caller_of(request._request))


class HasRole(permissions.BasePermission):
    """A view names who may read in `readers`, and who may post in `writers`. Unnamed means nobody.

    A viewer may post only to the actions in `only_reading`.
    """

    message = "Your role does not allow this request."

    def has_permission(self, request: Request, view: Any) -> bool:
        if not isinstance(request.auth, Caller):
            return False
        if request.method not in view.allowed_methods or request.method == "OPTIONS":
            raise exceptions.MethodNotAllowed(str(request.method))
        if request.method in permissions.SAFE_METHODS:
            return request.auth.role in getattr(view, "readers", ())
        if request.auth.is_viewer and getattr(view, "action", "post") not in getattr(
            view, "only_reading", ()
        ):
            return False
        return request.auth.role in getattr(view, "writers", ())


def caller(request: Request) -> Caller:
    assert isinstance(request.auth, Caller)
    return request.auth


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = BearerToken
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
