"""The web server."""

import logging
import signal
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.http import HttpResponse
from waitress import create_server
from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.utilities import Error, RequestEntityTooLarge

from skyledger.errors import FORM_BYTES, short_of
from tabular.errors import Refusal
from tasks.uploads import largest_bytes, too_large
from web.api import error_response
from web.shortages import DiskFull, shortage_behind

logger = logging.getLogger(__name__)
DEFAULT_PORT, LOOPBACK = 8000, "127.0.0.1"


class _Answer(Error):
    """One of our responses, for a request that Django never sees."""

    def __init__(self, response: HttpResponse) -> None:
        self.response = response

    def to_response(self, ident: Any = None) -> tuple[str, list[tuple[str, str]], bytes]:
        response = self.response
        return f"{response.status_code} {response.reason_phrase}", list(response.items()), response.content


class _Spool(OverflowableBuffer):
    """On a full disk it drops the body but reads on, because a sender listens only once it has sent all."""

    is_dropped = False

    def append(self, data: bytes) -> None:
        if self.is_dropped:
            return
        try:
            super().append(data)
        except OSError as error:
            if not isinstance(shortage_behind(error), DiskFull):
                raise
            with suppress(OSError):
                self.close()
            self.buf, self.is_dropped = None, True


class _Parser(HTTPRequestParser):
    """Waitress refuses a request by its stated length, and spools its body. This gives both our words."""

    error: Any

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.body_rcv is not None:
            self.body_rcv.buf = _Spool(self.adj.inbuf_overflow)

    def received(self, data: bytes) -> int:
        consumed = super().received(data)
        if isinstance(self.error, RequestEntityTooLarge):
            self.error = _Answer(error_response(413, too_large()))
        elif self.completed and self.body_rcv is not None and self.body_rcv.buf.is_dropped:
            logger.error("A request was refused, because the disk of %s is full.", tempfile.gettempdir())
            self.error = _Answer(short_of(DiskFull(), self.path))
        return consumed


class _Channel(HTTPChannel):
    parser_class = _Parser


def serve(port: int, say: Callable[[str], None], host: str = LOOPBACK) -> None:
    """Serves until interrupted. Port 0 takes any free one."""
    from reports import spooling
    from skyledger.wsgi import application

    if not 0 <= port <= 65535:
        raise Refusal(f"{port} is not a port. Choose one from 1 to 65535.")
    try:
        ip_address(host)
    except ValueError as error:
        raise Refusal(
            f"{host} is not an IP address. Use 0.0.0.0 to listen on all addresses of this machine."
        ) from error
    if host != LOOPBACK and not settings.PUBLIC_URL:
        raise Refusal(
            "Serving other machines needs HTTPS through a proxy, and SKYLEDGER_URL set to its address."
        )
    options: dict[str, Any] = {
        "threads": spooling.WAITING_REQUESTS + 8,
        "max_request_body_size": largest_bytes() + FORM_BYTES,
    }
    if settings.PUBLIC_URL:
        # Only the proxy can reach this port. It adds the last address; a caller may have made up the others.
        options |= {
            "trusted_proxy": "*",
            "trusted_proxy_count": 1,
            "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
        }
    try:
        server = create_server(application, host=host, port=port, **options)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", error)
        raise Refusal(
            f"Port {port} of {host} cannot be used: {cause}. Choose another with --port."
        ) from error
    server.channel_class = _Channel
    tempfile.gettempdir()  # it is chosen once, by a trial write that a full disk would fail
    signal.signal(signal.SIGTERM, lambda *details: sys.exit())
    say(f"Serving on http://{host}:{server.effective_port}/ (stop with Ctrl+C)")
    server.run()
