"""The web server."""

import signal
import sys
from collections.abc import Callable
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from waitress import create_server
from waitress.channel import HTTPChannel
from waitress.task import ErrorTask
from waitress.utilities import RequestEntityTooLarge

from skyledger.errors import FORM_BYTES
from tabular.errors import Refusal
from tasks.uploads import largest_bytes, too_large
from web.api import error_response

DEFAULT_PORT, LOOPBACK = 8000, "127.0.0.1"


class _TooLarge(RequestEntityTooLarge):
    def to_response(self, ident: Any = None) -> tuple[str, list[tuple[str, str]], bytes]:
        return (
            f"413 {self.reason}",
            [("Content-Type", "application/json")],
            error_response(413, too_large()).content,
        )


class _Errors(ErrorTask):
    """Waitress refuses a request by its stated length, before Django sees it. This gives that our words."""

    def execute(self) -> None:
        if isinstance(self.request.error, RequestEntityTooLarge):
            self.request.error = _TooLarge("")
        super().execute()


class _Channel(HTTPChannel):
    error_task_class = _Errors


def serve(port: int, say: Callable[[str], None], host: str = LOOPBACK) -> None:
    """Serves until interrupted. Port 0 takes any free one."""
    from skyledger.wsgi import application

    if not 0 <= port <= 65535:
        raise Refusal(f"{port} is not a port. Choose one from 1 to 65535.")
    try:
        ip_address(host)
    except ValueError as error:
        raise Refusal(f"{host} is not an IP address. Use 0.0.0.0 for all of this machine's.") from error
    if host != LOOPBACK and not settings.PUBLIC_URL:
        raise Refusal(
            "Serving other machines needs HTTPS through a proxy, and SKYLEDGER_URL set to its address."
        )
    options: dict[str, Any] = {"threads": 8, "max_request_body_size": largest_bytes() + FORM_BYTES}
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
    signal.signal(signal.SIGTERM, lambda *details: sys.exit())
    say(f"Serving on http://{host}:{server.effective_port}/ (stop with Ctrl+C)")
    server.run()
