from collections.abc import Callable
from typing import Any

from django.apps import AppConfig


def _noting(what: str) -> Callable[..., None]:
    def note(**details: Any) -> None:
        from web.models import Event

        authenticator = details.get("authenticator")
        if authenticator is None or authenticator.type == "totp":  # recovery codes come and go with it
            Event.note(Event.ACCOUNTS, details["request"].user.get_username(), what)

    return note


class AccountsConfig(AppConfig):
    name = "accounts"

    def ready(self) -> None:
        from allauth.mfa import signals as factors
        from allauth.socialaccount import signals as provider

        for signal, what in (
            (factors.authenticator_added, "Set up a second factor."),
            (factors.authenticator_removed, "Removed their second factor."),
            (provider.social_account_added, "Connected their account to the provider."),
            (provider.social_account_removed, "Disconnected their account from the provider."),
        ):
            signal.connect(_noting(what), weak=False)
