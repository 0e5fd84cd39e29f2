"""Who calls the API. In a view, `request.auth` is the `Caller`."""

from typing import Any

from django.contrib.auth.models import AnonymousUser
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication, exceptions, permissions
from rest_framework.request import Request

from access.models import Token, caller_of
from access.roles import Caller


class BearerToken(authentication.TokenAuthentication):
    keyword = "Bearer"

    def authenticate_credentials(self, key: str) -> tuple[Any, Any]:
        if caller := Token.caller_with(key):
            return AnonymousUser(), caller
        raise exceptions.AuthenticationFailed("This token is unknown, has expired or has been revoked.")


class Session(authentication.SessionAuthentication):
    def authenticate(self, request: Request) -> tuple[Any, Any] | None:
        found = super().authenticate(request)
        return found and (found[0], caller_of(request._request))


class HasRole(permissions.BasePermission):
    """A view names who may read in `readers`, and who may post in `writers`. Unnamed means nobody."""

    message = "Your role does not allow this request."

    def has_permission(self, request: Request, view: Any) -> bool:
        if not isinstance(request.auth, Caller):
            return False
        if request.method not in view.allowed_methods or request.method == "OPTIONS":
            raise exceptions.MethodNotAllowed(str(request.method))
        allowed = getattr(view, "readers" if request.method in permissions.SAFE_METHODS else "writers", ())
        return request.auth.role in allowed


def caller(request: Request) -> Caller:
    assert isinstance(request.auth, Caller)
    return request.auth


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = BearerToken
    name = "token"
    priority = 1

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
