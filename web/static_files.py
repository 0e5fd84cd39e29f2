"""Static files go out compressed, and an address that names its content is cached for a year."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path

from django.conf import settings
from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponseBase
from django.middleware.gzip import GZipMiddleware

TEXTS = (".css", ".js", ".svg", ".json")


@cache
def _digest(name: str) -> str:
    path = finders.find(name)
    return hashlib.sha256(Path(path).read_bytes()).hexdigest()[:12] if path and Path(path).is_file() else ""


class NamedByContent(StaticFilesStorage):
    def url(self, name: str | None) -> str:
        digest = _digest(name) if name else ""
        return super().url(name) + (f"?v={digest}" if digest else "")


def for_browsers(
    get_response: Callable[[HttpRequest], HttpResponseBase],
) -> Callable[[HttpRequest], HttpResponseBase]:
    """Pages are never compressed, because their size would then give away the secrets in them."""
    compressor = GZipMiddleware(get_response)

    def middleware(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        name = request.path.removeprefix(str(settings.STATIC_URL))
        if name == request.path or response.status_code != 200:
            return response
        if (wanted := request.GET.get("v")) and wanted == _digest(name):
            response["Cache-Control"] = "public, max-age=31536000, immutable"
        return compressor.process_response(request, response) if name.endswith(TEXTS) else response

    return middleware
