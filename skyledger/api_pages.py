"""The API's index, its OpenAPI description, and a browser for it."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe
from drf_spectacular.views import SpectacularJSONAPIView
from rest_framework import routers

from access.api import HasRole
from access.roles import EVERY_ROLE
from web.api import AnyAccept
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


@require_safe
def browser(request: HttpRequest) -> HttpResponse:
    return page(request, "skyledger/api_browser.html", "API")
