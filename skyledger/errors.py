"""Errors outside any view: a page for people, and the API's one shape for programs."""

import sys
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.views import defaults

from access.guard import OnlyViewing
from tasks.uploads import largest_bytes, too_large
from web.api import error_response
from web.pages import message_page
from web.shortages import Shortage, shortage_behind
from web.wording import translated

FORM_BYTES = 100_000  # what a request may hold beside its file
RETRY_AFTER_S = 5


def refused(request: HttpRequest, status: int, title: str, message: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return error_response(status, message)
    return message_page(request, status, title, message)


def bad_request(request: HttpRequest, exception: Any = None) -> HttpResponse:
    """It may come before there is a session, so it shows no page of ours."""
    if request.path.startswith("/api/"):
        return error_response(400, "The request is malformed, or is not for this host.")
    return defaults.bad_request(request, exception)


def forbidden(request: HttpRequest, exception: Any = None) -> HttpResponse:
    if isinstance(exception, OnlyViewing):
        message = "A viewer can read everything, but change nothing. Nothing was changed."
        return refused(request, 403, _("Not for your account"), message)
    return refused(request, 403, _("Not for your account"), _("Your role may not open this page."))


def expired_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    message = _("This form has expired, so nothing was changed. Load its page again, and send it once more.")
    return refused(request, 403, _("The form has expired"), message)


def not_found(request: HttpRequest, exception: Any = None) -> HttpResponse:
    return refused(request, 404, _("Not found"), _("There is nothing at this address."))


def server_error(request: HttpRequest) -> HttpResponse:
    """The database may be what failed, so it shows no page of ours."""
    if shortage := shortage_behind(sys.exception()):
        for handler in request.upload_handlers:
            with suppress(OSError):
                handler.upload_interrupted()  # or half of a file would keep the last of the room
        return short_of(shortage, request.path)
    if request.path.startswith("/api/"):
        return error_response(
            500, "An internal error occurred in Skyledger. The server's log has the details."
        )
    return defaults.server_error(request)


def short_of(shortage: Shortage, path: str) -> HttpResponse:
    response = (
        error_response(shortage.status, str(shortage), code=shortage.code)
        if path.startswith("/api/")
        else HttpResponse(str(shortage), "text/plain; charset=utf-8", shortage.status)
    )
    if shortage.status == 503:
        response["Retry-After"] = RETRY_AFTER_S
    return response


def refuse_unreadable(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware that answers before the body is read."""

    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH", "")
        if str(length).isdecimal() and int(length) > largest_bytes() + FORM_BYTES:
            return refused(request, 413, _("Too large"), translated(too_large()))
        if "\0" in request.path or "%00" in request.META.get("QUERY_STRING", ""):  # PostgreSQL cannot hold it
            return refused(request, 400, "Bad address", "The address holds a null character.")
        return get_response(request)

    return middleware
