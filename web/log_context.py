"""Every line of the log names the request or the job that it belongs to."""

import logging
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.http import HttpRequest, HttpResponse

_work: ContextVar[str] = ContextVar("work", default="")


@contextmanager
def working_on(name: str) -> Iterator[None]:
    token = _work.set(name)
    try:
        yield
    finally:
        _work.reset(token)


class NamesTheWork(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        name = _work.get() or getattr(getattr(record, "request", None), "log_name", "")
        record.work = f"[{name}] " if name else ""
        return True


def naming_requests(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    """The answer carries the same number. The address is left out, because some hold a secret."""

    def middleware(request: HttpRequest) -> HttpResponse:
        number = secrets.token_hex(6)
        vars(request)["log_name"] = f"request {number}"
        with working_on(f"request {number}"):
            response = get_response(request)
        response["X-Request-ID"] = number
        return response

    return middleware
