"""The settings of the mail server and of single sign-on. Everything works without either."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

SMTP_PORTS = {"smtp": 25, "smtp+starttls": 587, "smtps": 465}


def mail_server(environment: Mapping[str, str]) -> dict[str, Any]:
    """Django's settings for mail."""
    if not (given := environment.get("SKYLEDGER_SMTP_URL")):
        return {}
    try:
        url = urlsplit(given)
        port = url.port or SMTP_PORTS[url.scheme]
        if url.scheme not in SMTP_PORTS or not url.hostname:
            raise ValueError
    except (ValueError, KeyError):
        raise ImproperlyConfigured(
            "SKYLEDGER_SMTP_URL must start with smtp://, smtp+starttls:// or smtps://, and name a host. In a "
            "password, write / as %2F and # as %23."
        ) from None
    if "@" not in (sender := environment.get("SKYLEDGER_MAIL_FROM", "")) or "<" in sender:
        raise ImproperlyConfigured("SKYLEDGER_MAIL_FROM must be the plain address that mail comes from.")
    return {
        "DEFAULT_FROM_EMAIL": sender,
        "EMAIL_HOST": url.hostname,
        "EMAIL_PORT": port,
        "EMAIL_HOST_USER": unquote(url.username or ""),
        "EMAIL_HOST_PASSWORD": unquote(url.password or ""),
        "EMAIL_USE_TLS": url.scheme == "smtp+starttls",
        "EMAIL_USE_SSL": url.scheme == "smtps",
        "EMAIL_TIMEOUT": 20,
    }


def single_sign_on(environment: Mapping[str, str]) -> tuple[str, dict[str, Any]]:
    """The provider's name for people, and django-allauth's settings. Both are empty without a provider."""
    names = ("SKYLEDGER_OIDC_URL", "SKYLEDGER_OIDC_CLIENT_ID", "SKYLEDGER_OIDC_SECRET")
    url, client_id, secret = given = [environment.get(name, "") for name in names]
    if not any(given):
        return "", {}
    if not all(given):
        raise ImproperlyConfigured(f"Single sign-on needs all of {', '.join(names)}.")
    if not url.startswith(("https://", "http://127.0.0.1:", "http://localhost:")):
        raise ImproperlyConfigured("SKYLEDGER_OIDC_URL must start with https://.")
    name = environment.get("SKYLEDGER_OIDC_NAME") or "single sign-on"
    app = {
        "provider_id": "sso",
        "name": name,
        "client_id": client_id,
        "secret": secret,
        "settings": {"server_url": url.rstrip("/"), "oauth_pkce_enabled": True},
    }
    return name, {"openid_connect": {"APPS": [app]}}
