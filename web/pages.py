"""Renders a page in the frame that fits the caller: the admin's or the portal's."""

from collections.abc import Callable, Iterable
from functools import cache
from typing import Any, TypeVar

import pandas as pd
from django.conf import settings
from django.contrib import admin
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.functional import SimpleLazyObject
from django.utils.http import content_disposition_header

from access.callers import caller_of
from access.models import Authority
from access.roles import STAFF
from tabular.writing import MEDIA_TYPES, WRITERS

T = TypeVar("T")

# Unfold's pages need inline scripts and styles. Nothing may come from another host.
CONTENT_POLICY = (
    "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; object-src 'none'; base-uri 'none'; frame-ancestors 'none'; form-action 'self'"
)
# These pages' forms lead to the provider of single sign-on, and on to wherever it sends people.
LEADING_TO_PROVIDER = {"public:sign_in", "account_login", "openid_connect_login", "socialaccount_connections"}


def page(request: HttpRequest, template: str, title: str, **context: Any) -> HttpResponse:
    return render(request, template, admin.site.each_context(request) | {"title": title} | context)


def message_page(request: HttpRequest, status: int, title: str, message: str) -> HttpResponse:
    response = page(request, "web/message.html", title, message=message)
    response.status_code = status
    return response


def frame_context(request: HttpRequest) -> dict[str, Any]:
    """For every template. The database is asked only when a template uses a value."""
    caller = cache(lambda: caller_of(request) if hasattr(request, "user") else None)

    def frame() -> str:
        signed_in = caller()
        return "web/staff_frame.html" if signed_in and signed_in.role == STAFF else "web/plain_frame.html"

    return {
        "caller": caller,
        "frame": frame,
        "authority": SimpleLazyObject(Authority.current),
        "languages": settings.LANGUAGES,
    }


def absolute_url(path: str, request: HttpRequest | None = None) -> str:
    """For a mail. It is empty if neither SKYLEDGER_URL nor a request gives the server's address."""
    if settings.PUBLIC_URL:
        return settings.PUBLIC_URL + path
    return request.build_absolute_uri(path) if request else ""


def posted(request: HttpRequest) -> Any:
    """The data for a form, which is unbound unless it was sent."""
    return request.POST if request.method == "POST" else None


def own_url(request: HttpRequest, name: str, *arguments: object) -> str:
    """Some pages exist both for staff and in the portal, under the same names."""
    assert request.resolver_match
    return reverse(f"{request.resolver_match.namespace}:{name}", args=arguments)


def chosen(request: HttpRequest, name: str, options: Iterable[T], default: T) -> T:
    """The option that the address names, else the default."""
    return next((option for option in options if str(option) == request.GET.get(name)), default)


def download(response: Any, name: str) -> Any:
    printable = "".join(letter for letter in name if letter.isprintable())
    response["Content-Disposition"] = content_disposition_header(True, printable)
    return response


def table_file(table: pd.DataFrame, name: str, ending: str) -> HttpResponse:
    if ending not in WRITERS:
        raise Http404
    response = HttpResponse(WRITERS[ending](table), content_type=MEDIA_TYPES[ending])
    return download(response, f"{name}.{ending}")


def common_headers(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        route = request.resolver_match.view_name if request.resolver_match else ""
        elsewhere = " *" if settings.OIDC_NAME and route in LEADING_TO_PROVIDER else ""
        response.setdefault("Content-Security-Policy", CONTENT_POLICY + elsewhere)
        if not response.has_header("Cache-Control"):
            add_never_cache_headers(response)
        return response

    return middleware
