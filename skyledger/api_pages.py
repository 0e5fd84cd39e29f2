"""The API's index, its OpenAPI description, and a browser for it."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe
from drf_spectacular.views import SpectacularJSONAPIView
from rest_framework import routers

from access.api import HasRole
from access.roles import EVERY_ROLE
from web.api import AnyAccept, error_response
from web.pages import page


class Index(routers.APIRootView):
    readers = EVERY_ROLE


class Router(routers.DefaultRouter):
    include_format_suffixes = False
    APIRootView = Index


class Description(SpectacularJSONAPIView):
    readers = EVERY_ROLE
    permission_classes = [HasRole]
    content_negotiation_class = AnyAccept


@csrf_exempt
def missing(request: HttpRequest) -> HttpResponse:
    """Django would redirect to add a slash, and most clients would then turn a POST into a GET."""
    hint = "" if request.path.endswith("/") else " The API's addresses end with a slash."
    return error_response(404, f"There is nothing at this address.{hint}")


@require_safe
def browser(request: HttpRequest) -> HttpResponse:
    return page(request, "skyledger/api_browser.html", "API")
