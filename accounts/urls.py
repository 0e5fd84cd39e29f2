"""The routes of django-allauth that Skyledger uses. `access.guard` lists who may reach them."""

from allauth.account import views as account_views
from allauth.socialaccount import views as provider_views
from allauth.socialaccount.models import SocialApp
from allauth.socialaccount.providers.openid_connect import views as openid_views
from django.contrib.auth.views import LogoutView
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import include, path
from django.utils.translation import gettext as _
from requests import RequestException

from accounts.pages.sign_in import SignIn
from web.pages import message_page


def _with_provider(request: HttpRequest, provider_id: str, view: object) -> HttpResponse:
    assert callable(view)
    try:
        return view(request, provider_id)
    except SocialApp.DoesNotExist as error:
        raise Http404 from error
    except RequestException:
        message = _("The provider cannot be reached. Try again later, or sign in with a password.")
        return message_page(request, 503, _("Sign in"), message)


def to_provider(request: HttpRequest, provider_id: str) -> HttpResponse:
    return _with_provider(request, provider_id, openid_views.login)


def from_provider(request: HttpRequest, provider_id: str) -> HttpResponse:
    return _with_provider(request, provider_id, openid_views.callback)


urlpatterns = [
    path("sign-in/", SignIn.as_view(), name="account_login"),
    path("sign-out/", LogoutView.as_view(), name="account_logout"),
    path("account/inactive/", account_views.account_inactive, name="account_inactive"),
    path("account/confirm/", account_views.reauthenticate, name="account_reauthenticate"),
    path("account/second-factor/", include("allauth.mfa.urls")),
    path("account/provider/", provider_views.connections, name="socialaccount_connections"),
    path("account/provider/cancelled/", provider_views.login_cancelled, name="socialaccount_login_cancelled"),
    path("account/provider/error/", provider_views.login_error, name="socialaccount_login_error"),
    path("oidc/<slug:provider_id>/login/", to_provider, name="openid_connect_login"),
    path("oidc/<slug:provider_id>/login/callback/", from_provider, name="openid_connect_callback"),
]
