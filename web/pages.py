"""Renders a page in the frame that fits the caller: the admin's or the portal's."""

from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.http import content_disposition_header

from access.models import caller_of
from access.roles import STAFF

T = TypeVar("T")

# Unfold's pages need inline scripts and styles. Nothing may come from another host.
CONTENT_POLICY = (
    "default-src 'self'; script-src 'self' 'unsafe-inline' 'unsafe-eval'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def page(request: HttpRequest, template: str, title: str, **context: Any) -> HttpResponse:
    caller = caller_of(request)
    frame = "web/staff_frame.html" if caller and caller.role == STAFF else "web/plain_frame.html"
    common = admin.site.each_context(request) | {"title": title, "frame": frame, "caller": caller}
    return render(request, template, common | context)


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


def common_headers(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.setdefault("Content-Security-Policy", CONTENT_POLICY)
        if not response.has_header("Cache-Control"):
            add_never_cache_headers(response)
        return response

    return middleware
