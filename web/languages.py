"""Chooses the language of a page. Staff, feed readers and the API always get English."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import translation
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from access.callers import caller_of
from access.models import Profile
from access.roles import AIRPORT

ENGLISH = "en-gb"
LANGUAGES = dict(settings.LANGUAGES)


def language_of(request: HttpRequest) -> str:
    """The account's choice comes first, then a choice made in this browser, then the browser's own list."""
    if request.path.startswith(("/api/", "/health/")):
        return ENGLISH
    if (caller := caller_of(request)) and caller.role != AIRPORT:
        return ENGLISH
    profile = getattr(request.user, "profile", None)
    return (
        profile.language if profile and profile.language else translation.get_language_from_request(request)
    )


def in_own_language(
    get_response: Callable[[HttpRequest], HttpResponse],
) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        with translation.override(language_of(request), deactivate=True):
            return get_response(request)

    return middleware


@require_POST
def choose(request: HttpRequest) -> HttpResponse:
    back = request.POST.get("back", "/")
    response = redirect(back if back.startswith("/") and url_has_allowed_host_and_scheme(back, None) else "/")
    if (language := request.POST.get("language", "")) in LANGUAGES:
        response.set_cookie(settings.LANGUAGE_COOKIE_NAME, language, max_age=365 * 86_400, samesite="Lax")
        if request.user.is_authenticated:
            Profile.objects.update_or_create(user=request.user, defaults={"language": language})
    return response
