"""The routes of the core app."""

from django.urls import path
from drf_spectacular.renderers import OpenApiJsonRenderer, OpenApiJsonRenderer2, OpenApiYamlRenderer
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerView

from core.api.audit_trail import AuditTrailView
from core.api.events import EventViewSet
from core.api.jobs import JobViewSet
from core.api.users import TokenViewSet, UserViewSet
from core.api.webhooks import DeliveryViewSet, WebhookViewSet

routes = [
    ("events", EventViewSet),
    ("jobs", JobViewSet),
    ("tokens", TokenViewSet),
    ("users", UserViewSet),
    ("webhooks", WebhookViewSet),
    ("webhook-deliveries", DeliveryViewSet),
]

_schema = SpectacularAPIView.as_view(
    renderer_classes=[OpenApiJsonRenderer2, OpenApiJsonRenderer, OpenApiYamlRenderer]
)

urlpatterns = [
    path("audit-trail/", AuditTrailView.as_view(), name="audit-trail"),
    path("schema/", _schema, name="schema"),
    path("docs/", SpectacularSwaggerView.as_view(url_name="schema"), name="api-docs"),
]
