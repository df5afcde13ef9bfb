"""Django's settings, from `TARATURA_*` variables (docs/settings.md). Reading them touches no file."""

from datetime import timedelta
from pathlib import Path
from typing import Any

from django.utils.functional import SimpleLazyObject

from config import admin_site, environment
from config.environment import count, flag, one_of, read, words
from config.secret_key import stored_secret_key

# Taratura's own

DATA_DIR = Path(read("DATA_DIR", str, "taratura-data")).expanduser().resolve()
BROKER_URL = read("BROKER_URL", environment.broker, "")
CELERY_APPLICATION = "config.celery.app"
BEHIND_TLS_PROXY = read("BEHIND_TLS_PROXY", flag, False)
BASE_URL = read("BASE_URL", str, "").rstrip("/")
FONT_DIR = read("FONT_DIR", str, "")
WEB_THREADS = max(1, read("WEB_THREADS", count, 16))
RATE_LIMIT = read("RATE_LIMIT", count, 12_000)
MAX_REQUEST_BYTES = read("MAX_REQUEST_BYTES", count, 32 * 2**20)
WEBHOOK_ALLOWED_HOSTS = words(read("WEBHOOK_ALLOWED_HOSTS", str, ""))
WEBHOOK_TIMEOUT = max(1, read("WEBHOOK_TIMEOUT", count, 10))

# Applications

INSTALLED_APPS = [
    # Its admin pages must be registered before ours can replace them.
    "django.contrib.auth",
    # Ours come before the rest so that their templates win.
    "overview",
    "methods",
    "exchange",
    "scheduling",
    "usage",
    "decisions",
    "traceability",
    "calibration",
    "core",
    "unfold",
    "unfold.contrib.filters",
    "unfold.contrib.forms",
    "unfold.contrib.inlines",
    "unfold.contrib.simple_history",
    "django.contrib.admin",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "simple_history",
]
MIDDLEWARE = [
    "core.logs.request_id_middleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "core.api.guards.request_guard_middleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "axes.middleware.AxesMiddleware",
    "core.api.idempotency.idempotency_middleware",
]
ROOT_URLCONF = "config.urls"
WSGI_APPLICATION = "config.wsgi.application"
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
UNFOLD = admin_site.UNFOLD
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
TIME_ZONE = read("TIME_ZONE", environment.time_zone, "UTC")
USE_TZ = True
LANGUAGE_CODE = "en"

# Storage

DATABASES = {
    "default": read(
        "DATABASE_URL", environment.database, environment.sqlite_database(DATA_DIR / "taratura.sqlite3")
    )
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
# Migrating installs rows here, so they do not make `restore` take a database for a lab in use.
INSTALLED_RECORDS = ["calibration.decisionrule"]
DATA_UPLOAD_MAX_MEMORY_SIZE = MAX_REQUEST_BYTES
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
SIMPLE_HISTORY_REVERT_DISABLED = True
SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True

# Security

DEBUG = read("DEBUG", flag, False)
SECRET_KEY = read("SECRET_KEY", str, "") or SimpleLazyObject(lambda: stored_secret_key(DATA_DIR))
ALLOWED_HOSTS = [*words(read("ALLOWED_HOSTS", str, "")), "localhost", "127.0.0.1", "[::1]"]
CSRF_TRUSTED_ORIGINS = words(read("CSRF_TRUSTED_ORIGINS", str, ""))
if BEHIND_TLS_PROXY:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^(healthz|readyz|metrics)/?$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "admin:index"
AXES_FAILURE_LIMIT = max(1, read("LOGIN_ATTEMPTS", count, 5))
AXES_COOLOFF_TIME = timedelta(minutes=max(1, read("LOCKOUT_MINUTES", count, 15)))
AXES_RESET_ON_SUCCESS = True
AXES_VERBOSE = False
# The account is locked, not the address: a whole lab may share one, and an attacker has many.
AXES_LOCKOUT_PARAMETERS = ["username"]
SILENCED_SYSTEM_CHECKS = ["axes.W006"]

# Mail

_email: dict[str, Any] = read("EMAIL_URL", environment.email, {})
EMAIL_ENABLED = bool(_email)
EMAIL_BACKEND = "django.core.mail.backends.dummy.EmailBackend"
EMAIL_TIMEOUT = 20
DEFAULT_FROM_EMAIL = read("EMAIL_FROM", str, "taratura@localhost")
globals().update({name: value for name, value in _email.items() if value is not None})

# API

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "core.api.access.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["core.api.access.RolePermission"],
    "DEFAULT_THROTTLE_CLASSES": ["core.api.access.RateLimit"],
    "DEFAULT_PARSER_CLASSES": ["core.api.parsing.ExactJSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "core.api.parsing.LenientNegotiation",
    "DEFAULT_SCHEMA_CLASS": "core.api.schema.Schema",
    "EXCEPTION_HANDLER": "core.api.errors.handle_exception",
    "URL_FORMAT_OVERRIDE": None,
    "DEFAULT_METADATA_CLASS": None,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Taratura",
    "DESCRIPTION": "Calibration management and conformance decisions.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
    "SERVE_INCLUDE_SCHEMA": False,
    "AUTHENTICATION_WHITELIST": ["core.api.access.BearerAuthentication"],
    # Choices stay inline: many records have a `kind` or a `status`, and shared names would collide.
    "POSTPROCESSING_HOOKS": ["core.api.schema.add_shared_components", "overview.api.examples.add_examples"],
}

# Logs

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"text": {"()": "core.logs.TextFormatter"}, "json": {"()": "core.logs.JSONFormatter"}},
    "handlers": {
        "console": {
            "class": "logging.StreamHandler",
            "formatter": read("LOG_FORMAT", one_of("text", "json"), "json" if BROKER_URL else "text"),
        }
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "taratura": {
            "level": read(
                "LOG_LEVEL", one_of("debug", "info", "warning", "error"), "info" if BROKER_URL else "warning"
            ).upper()
        },
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
