"""Fits django-allauth, which asks for the second factor and talks to the OpenID provider."""

from typing import Any

from allauth.account.adapter import DefaultAccountAdapter
from allauth.mfa.adapter import DefaultMFAAdapter
from allauth.mfa.models import Authenticator
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from django.http import HttpRequest

from access.models import Authority
from web.models import Event


class AccountAdapter(DefaultAccountAdapter):
    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def is_reauthentication_required(self, *, app: str, **more: Any) -> bool:
        """Someone who signs in only through the provider has nothing to confirm with."""
        can_confirm = bool(self.get_reauthentication_methods(self.request.user))
        return can_confirm and super().is_reauthentication_required(app=app, **more)

    def send_mail(self, *details: Any, **more: Any) -> None:
        """All mail goes through the outbox."""

    def add_message(
        self, request: HttpRequest, level: int, message_template: Any = None, *args: Any, **kwargs: Any
    ) -> None:
        if message_template != "account/messages/logged_in.txt":
            super().add_message(request, level, message_template, *args, **kwargs)


class SecondFactorAdapter(DefaultMFAAdapter):
    def can_delete_authenticator(self, authenticator: Authenticator) -> bool:
        return not (authenticator.user.is_staff and Authority.current().needs_second_factor)


class ProviderAdapter(DefaultSocialAccountAdapter):
    """A person whom only the provider knows gets an account without a role.

    An equal name or address never leads into an existing account, whose owner must connect it.
    """

    def is_open_for_signup(self, request: HttpRequest, sociallogin: Any) -> bool:
        return True

    def save_user(self, request: HttpRequest, sociallogin: Any, form: Any = None) -> Any:
        user = super().save_user(request, sociallogin, form)
        Event.note(
            Event.ACCOUNTS, user.get_username(), "Signed in through the provider, and has no role yet."
        )
        return user
