"""The one reading of REDIS_URL, for Celery and for the checks of the queue alike."""

import ssl
from typing import Any
from urllib.parse import quote

from django.core.exceptions import ImproperlyConfigured
from redis import Redis
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.retry import Retry

CERTIFICATE_CHECKS = {"required": ssl.CERT_REQUIRED, "optional": ssl.CERT_OPTIONAL, "none": ssl.CERT_NONE}
OF_THE_ADDRESS = ("host", "port", "db", "username", "password", "connection_class")
OF_TLS = ("ssl_ca_certs", "ssl_certfile", "ssl_keyfile", "ssl_cert_reqs", "ssl_check_hostname")


def _parsed(url: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The address, and the options of TLS. Unless the URL says otherwise, it checks certificate and name."""
    try:
        given: dict[str, Any] = parse_url(url)
    except ValueError as error:
        raise ImproperlyConfigured(f"REDIS_URL cannot be used: {error}") from error
    known = OF_TLS if url.startswith("rediss://") else ()
    if unknown := sorted(given.keys() - {*OF_THE_ADDRESS, *known}):
        raise ImproperlyConfigured(
            f"REDIS_URL has the option {unknown[0]}. It can have db, and with rediss:// {', '.join(OF_TLS)}."
        )
    address = {"host": "localhost", "port": 6379, "db": 0} | {
        name: given[name] for name in OF_THE_ADDRESS[:-1] if name in given
    }
    if not known:
        return address, {}
    wanted = given.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
    if wanted not in CERTIFICATE_CHECKS:
        raise ImproperlyConfigured("In REDIS_URL, ssl_cert_reqs must be required, optional or none.")
    tls = {"ssl_check_hostname": wanted != "none"} | {name: given[name] for name in OF_TLS if name in given}
    return address, tls | {"ssl_cert_reqs": CERTIFICATE_CHECKS[wanted]}


def client(url: str) -> Redis:
    """It gives up after two seconds."""
    address, tls = _parsed(url)
    return Redis(
        **address,
        **tls,
        ssl=bool(tls),
        socket_connect_timeout=2,
        socket_timeout=2,
        retry=Retry(NoBackoff(), 0),
    )


def broker_settings(url: str) -> dict[str, Any]:
    """Celery gets a URL with no options, because it would read them in its own way."""
    address, tls = _parsed(url)
    user, password = (quote(address.get(name, ""), safe="") for name in ("username", "password"))
    sign_in = f"{user}:{password}@" if user or password else ""
    host = f"[{address['host']}]" if ":" in address["host"] else address["host"]
    return {
        "broker_url": f"redis://{sign_in}{host}:{address['port']}/{address['db']}",
        "broker_use_ssl": tls or False,
    }
