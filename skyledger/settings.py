"""Django settings. An installation is configured through the environment; see docs/operations.md."""

import datetime as dt
import os
from collections.abc import Callable
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured
from django.templatetags.static import static

from skyledger import optional_services
from skyledger.home import home_folder, secret_key
from skyledger.navigation import NAVIGATION

SKYLEDGER_HOME = home_folder()
try:
    SKYLEDGER_HOME.mkdir(mode=0o700, parents=True, exist_ok=True)
    SECRET_KEY = os.environ.get("SKYLEDGER_SECRET_KEY") or secret_key(SKYLEDGER_HOME)
except OSError as error:
    raise ImproperlyConfigured(f"SKYLEDGER_HOME ({SKYLEDGER_HOME}) is unusable: {error.strerror}.") from error


def _is_url(text: str) -> bool:
    try:
        return urlsplit(text).port != 0
    except ValueError:
        return False


for _name in ("DATABASE_URL", "REDIS_URL"):
    if not _is_url(os.environ.get(_name, "")):
        raise ImproperlyConfigured(f"{_name} is malformed. In a password, write / as %2F and # as %23.")

if database_url := os.environ.get("DATABASE_URL"):
    if not database_url.startswith(("postgres://", "postgresql://")):
        raise ImproperlyConfigured("DATABASE_URL must start with postgresql://. Unset it to use SQLite.")
    DATABASES = {"default": environ.Env.db_url_config(database_url)}
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
    DATABASES["default"]["DISABLE_SERVER_SIDE_CURSORS"] = True  # PgBouncer loses them between transactions
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": SKYLEDGER_HOME / "skyledger.sqlite3",
            "OPTIONS": {
                "init_command": "PRAGMA journal_mode=WAL;PRAGMA synchronous=NORMAL;PRAGMA cache_size=-65536",
                "transaction_mode": "IMMEDIATE",
                "timeout": 120,
            },
        }
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"


def _whole_number(name: str, default: int, highest: int) -> int:
    text = os.environ.get(name) or str(default)
    if not (text.isdecimal() and 1 <= int(text) <= highest):
        raise ImproperlyConfigured(f"{name} must be a whole number from 1 to {highest}.")
    return int(text)


if len(SECRET_KEY) < 50:
    raise ImproperlyConfigured(
        "SKYLEDGER_SECRET_KEY needs 50 random characters. Unset it to have one generated."
    )
REDIS_URL = os.environ.get("REDIS_URL", "")
if REDIS_URL and not REDIS_URL.startswith(("redis://", "rediss://")):
    raise ImproperlyConfigured("REDIS_URL must start with redis://. Unset it to run jobs in the web server.")
METRICS_TOKEN = os.environ.get("SKYLEDGER_METRICS_TOKEN", "")
if 0 < len(METRICS_TOKEN) < 20:
    raise ImproperlyConfigured("SKYLEDGER_METRICS_TOKEN needs 20 random characters.")
JOB_PATIENCE_S = _whole_number("SKYLEDGER_JOB_PATIENCE_S", 120, 3600)
LARGEST_UPLOAD_MB = _whole_number("SKYLEDGER_UPLOAD_MB", 300, 450)

ALLOWED_HOSTS = ["127.0.0.1", "localhost"]
SESSION_COOKIE_AGE = 12 * 3600
if PUBLIC_URL := os.environ.get("SKYLEDGER_URL", "").rstrip("/"):
    _url = urlsplit(PUBLIC_URL if _is_url(PUBLIC_URL) else "")
    if _url.scheme != "https" or not _url.hostname or _url.path:
        raise ImproperlyConfigured("SKYLEDGER_URL must be https:// and a host name, with no path.")
    ALLOWED_HOSTS.append(_url.hostname)
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_SSL_HOST, SECURE_REDIRECT_EXEMPT = _url.netloc, [r"^health/$"]
    ACCOUNT_DEFAULT_HTTP_PROTOCOL = "https"
    SECURE_HSTS_SECONDS = 365 * 86_400
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

ROOT_URLCONF = "skyledger.urls"
WSGI_APPLICATION = "skyledger.wsgi.application"
INSTALLED_APPS = [
    "skyledger",
    "accounts",  # its templates come before django-allauth's
    "web",  # and its translations before those of any library
    "unfold",
    "django.contrib.admin.apps.SimpleAdminConfig",  # found with the routes, so that commands start sooner
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "axes",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "overview",
    "portal",
    "reports",
    "collecting",
    "inventory",
    "noise",
    "flights",
    "engines",
    "outbox",
    "tasks",
    "access",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "web.log_context.naming_requests",
    "web.static_files.for_browsers",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "web.pages.common_headers",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "web.languages.in_own_language",
    "allauth.account.middleware.AccountMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "skyledger.errors.refuse_unreadable",
    "access.guard.Guard",
    "axes.middleware.AxesMiddleware",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "web.pages.frame_context",
                "overview.manual.link_context",
            ]
        },
    }
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
    "access.guard.StaffPermissions",
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "public:sign_in"
LOGIN_REDIRECT_URL = "public:start"
# By name and address together, so that a stranger's guesses do not lock the owner out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT, AXES_COOLOFF_TIME = 5, dt.timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = AXES_VERBOSE = False
AXES_LOCKOUT_CALLABLE = "accounts.pages.sign_in.locked_out"
CSRF_FAILURE_VIEW = "skyledger.errors.expired_form"
PASSWORD_RESET_TIMEOUT = 24 * 3600

ACCOUNT_ADAPTER = "accounts.adapters.AccountAdapter"
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_UNIQUE_EMAIL = False
MFA_ADAPTER = "accounts.adapters.SecondFactorAdapter"
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_TOTP_ISSUER = "Skyledger"
MFA_TOTP_TOLERANCE = 1  # a phone's clock may be half a minute off
SOCIALACCOUNT_ADAPTER = "accounts.adapters.ProviderAdapter"
OIDC_NAME, SOCIALACCOUNT_PROVIDERS = optional_services.single_sign_on(os.environ)
if SOCIALACCOUNT_PROVIDERS:  # it is slow to load, and every command would wait for it
    INSTALLED_APPS.append("allauth.socialaccount.providers.openid_connect")

SMTP_URL = os.environ.get("SKYLEDGER_SMTP_URL", "")
globals().update(optional_services.mail_server(os.environ))

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["access.api.BearerToken", "access.api.Session"],
    "DEFAULT_PERMISSION_CLASSES": ["access.api.HasRole"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_FILTER_BACKENDS": ["web.filtering.Filters", "web.filtering.Search"],
    "URL_FORMAT_OVERRIDE": None,
    "DEFAULT_PAGINATION_CLASS": "web.paging.Paging",
    "DEFAULT_SCHEMA_CLASS": "web.api.Schema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "web.api.handle_error",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Skyledger",
    "DESCRIPTION": (
        "The emissions inventory for civil aviation. Masses are in kilograms. HC is given as methane."
    ),
    "VERSION": "1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "POSTPROCESSING_HOOKS": [],
    "AUTHENTICATION_WHITELIST": ["access.api.BearerToken"],
}

LOG_LINE = "%(asctime)s %(levelname)s %(work)s%(message)s"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "filters": {"work": {"()": "web.log_context.NamesTheWork"}},
    "formatters": {"line": {"format": LOG_LINE}},
    "handlers": {
        "stderr": {
            "class": "logging.StreamHandler",
            "level": "WARNING",
            "filters": ["work"],
            "formatter": "line",
        }
    },
    "root": {"handlers": ["stderr"]},
    "loggers": {name: {"level": "ERROR"} for name in ("django.request", "waitress.queue")},
}

LANGUAGE_CODE = "en-gb"
LANGUAGES = [("en-gb", "English"), ("de", "Deutsch"), ("fr", "Français"), ("it", "Italiano")]
FORMAT_MODULE_PATH = "web.formats"
TIME_ZONE = "UTC"

# Static files are served from the installed packages, so there is nothing to collect.
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
STORAGES = {"staticfiles": {"BACKEND": "web.static_files.NamedByContent"}}

FURTHER_ANNUAL_SECTIONS = "skyledger.airport_noise.sections"  # the reports themselves know nothing of noise


def _static(name: str) -> Callable[[object], str]:
    return lambda request: static(name)


UNFOLD = {
    "SITE_TITLE": "Skyledger",
    "SITE_HEADER": "Skyledger",
    "SITE_SYMBOL": "flight_takeoff",
    "SITE_URL": None,
    "SITE_FAVICONS": [{"rel": "icon", "type": "image/svg+xml", "href": f"{STATIC_URL}web/icon.svg"}],
    "STYLES": [_static("web/site.css"), _static("web/print.css"), _static("noise/noise.css")],
    "SCRIPTS": [_static("web/site.js"), _static("web/plots.js")],
    "COLORS": {
        "primary": {
            shade: f"oklch({lightness}% {chroma} 240)"
            for shade, lightness, chroma in zip(
                ("50", "100", "200", "300", "400", "500", "600", "700", "800", "900", "950"),
                (98, 95, 90, 83, 75, 66, 54, 49, 44, 39, 29),
                (0.01, 0.03, 0.06, 0.1, 0.14, 0.15, 0.14, 0.13, 0.11, 0.09, 0.07),
                strict=True,
            )
        }
    },
    "ACCOUNT": {"navigation": [{"title": "Your account", "link": "/account/"}]},
    "SIDEBAR": {"navigation": NAVIGATION},
}
