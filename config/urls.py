"""Every address. Each app lists its API in `api/urls.py`, as `routes` and optional `urlpatterns`."""

from importlib import import_module
from importlib.util import find_spec

from django.contrib import admin
from django.urls import URLPattern, URLResolver, include, path, re_path
from django.views.generic import RedirectView
from rest_framework.routers import SimpleRouter

from core import monitoring

APPS = (
    "overview",
    "methods",
    "exchange",
    "scheduling",
    "usage",
    "decisions",
    "traceability",
    "calibration",
    "core",
)


def _api_patterns() -> list[URLPattern | URLResolver]:
    router = SimpleRouter()
    patterns: list[URLPattern | URLResolver] = []
    for app in APPS:
        if not (find_spec(f"{app}.api") and find_spec(f"{app}.api.urls")):
            continue
        module = import_module(f"{app}.api.urls")
        patterns += getattr(module, "urlpatterns", [])
        for prefix, viewset in module.routes:
            router.register(prefix, viewset, basename=prefix)
    return [*patterns, *router.urls]


urlpatterns = [
    path("", RedirectView.as_view(pattern_name="admin:index")),
    path("admin/", admin.site.urls),
    path("api/v1/", include(_api_patterns())),
    re_path(r"^healthz/?$", monitoring.health, name="health"),
    re_path(r"^readyz/?$", monitoring.readiness, name="readiness"),
    re_path(r"^metrics/?$", monitoring.MetricsView.as_view(), name="metrics"),
]

handler400 = "core.api.errors.bad_request"
handler404 = "core.api.errors.not_found"
handler500 = "core.api.errors.server_error"
