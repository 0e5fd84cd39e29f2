"""The embedded web server."""

from collections.abc import Callable

from waitress import create_server

from tabular.errors import Refusal

DEFAULT_PORT = 8000


def serve(port: int, say: Callable[[str], None]) -> None:
    """Serves on loopback until interrupted. Port 0 takes any free one."""
    from skyledger.wsgi import application

    if not 0 <= port <= 65535:
        raise Refusal(f"{port} is not a port. Choose one from 1 to 65535.")
    try:
        server = create_server(application, host="127.0.0.1", port=port)
    except OSError as error:
        raise Refusal(f"Port {port} cannot be used: {error.strerror}. Choose another with --port.") from error
    say(f"Serving on http://127.0.0.1:{server.effective_port}/ (stop with Ctrl+C)")
    server.run()
