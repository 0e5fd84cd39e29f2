"""Django settings. An installation is configured through the environment; see docs/commands.md."""

import os

import environ
from django.core.exceptions import ImproperlyConfigured

from skyledger.home import home_folder, secret_key
from skyledger.navigation import NAVIGATION

SKYLEDGER_HOME = home_folder()
try:
    SKYLEDGER_HOME.mkdir(mode=0o700, parents=True, exist_ok=True)
    SECRET_KEY = secret_key(SKYLEDGER_HOME)
except OSError as error:
    raise ImproperlyConfigured(f"SKYLEDGER_HOME ({SKYLEDGER_HOME}) is unusable: {error.strerror}.") from error

if database_url := os.environ.get("DATABASE_URL"):
    if not database_url.startswith(("postgres://", "postgresql://")):
        raise ImproperlyConfigured("DATABASE_URL must start with postgresql://. Unset it to use SQLite.")
    DATABASES = {"default": environ.Env.db_url_config(database_url)}
else:
    DATABASES = {
        "default": {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": SKYLEDGER_HOME / "skyledger.sqlite3",
            "OPTIONS": {
                "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL",
                "transaction_mode": "IMMEDIATE",
                "timeout": 120,
            },
        }
    }
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

ALLOWED_HOSTS = ["127.0.0.1", "localhost"]
ROOT_URLCONF = "skyledger.urls"
WSGI_APPLICATION = "skyledger.wsgi.application"
INSTALLED_APPS = [
    "skyledger",
    "unfold",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "reports",
    "inventory",
    "flights",
    "engines",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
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
            ]
        },
    }
]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_REDIRECT_URL = "/admin/"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"stderr": {"class": "logging.StreamHandler", "level": "ERROR"}},
    "root": {"handlers": ["stderr"]},
}

LANGUAGE_CODE = "en-gb"
TIME_ZONE = "UTC"

# Static files are served from the installed packages, so there is nothing to collect.
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True

UNFOLD = {
    "SITE_TITLE": "Skyledger",
    "SITE_HEADER": "Skyledger",
    "SITE_SYMBOL": "flight_takeoff",
    "SITE_URL": None,
    "STYLES": [f"{STATIC_URL}skyledger/site.css"],
    "SIDEBAR": {"navigation": NAVIGATION},
}
