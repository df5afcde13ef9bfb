"""`webhooks/` and `webhook-deliveries/`, for managers."""

from typing import Any

from django_filters import FilterSet, NumberFilter
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.access import caller
from core.api.filtering import LARGEST_ID
from core.api.serializers import StrictModelSerializer, StrictSerializer
from core.api.views import ReadViewSet, ServiceViewSet
from core.models import Delivery, Webhook
from core.roles import Permission
from core.services.webhooks import resend_delivery, rotate_secret, save_webhook


class WebhookSerializer(StrictModelSerializer[Webhook]):
    events = serializers.ListField(
        child=serializers.CharField(),
        required=False,
        help_text="Kinds to send. Empty means all.",
    )

    class Meta:
        model = Webhook
        fields: tuple[str, ...] = (
            "id",
            "name",
            "url",
            "events",
            "active",
            "revision",
            "created_at",
            "updated_at",
        )


class WebhookWithSecretSerializer(WebhookSerializer):
    class Meta(WebhookSerializer.Meta):
        fields = (*WebhookSerializer.Meta.fields, "secret")


class WebhookViewSet(ServiceViewSet[Webhook]):
    """Where events are sent, signed per Standard Webhooks. To stop one, set `active` to false."""

    queryset = Webhook.objects.all()
    serializer_class = WebhookSerializer
    save_service = save_webhook
    read_permission = write_permission = Permission.MANAGE
    filterset_fields = ("name", "active")
    search_fields = ("name", "url")
    ordering_fields = ("name", "updated_at")

    def get_serializer_class(self) -> Any:
        return WebhookWithSecretSerializer if self.action in ("create", "rotate") else WebhookSerializer

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="rotate-secret")
    def rotate(self, request: Request, pk: str) -> Response:
        """Sign with a new secret from now on."""
        self.validated(StrictSerializer)
        return self.answer(rotate_secret(webhook=self.get_object(), by=caller(request)))


class DeliveryAttemptSerializer(StrictSerializer):
    at = serializers.DateTimeField()
    status = serializers.IntegerField(
        allow_null=True, help_text="The receiver's HTTP status, if it gave one."
    )
    error = serializers.CharField(allow_blank=True)


class DeliverySerializer(StrictModelSerializer[Delivery]):
    kind = serializers.CharField(source="event.kind", read_only=True)
    attempts = DeliveryAttemptSerializer(many=True, read_only=True)

    class Meta:
        model = Delivery
        fields = read_only_fields = (
            "id",
            "webhook",
            "event",
            "kind",
            "status",
            "attempts",
            "created_at",
            "updated_at",
        )


class DeliveryFilter(FilterSet):  # type: ignore[misc]
    webhook = NumberFilter("webhook_id", min_value=1, max_value=LARGEST_ID)
    event = NumberFilter("event_id", min_value=1, max_value=LARGEST_ID)

    class Meta:
        model = Delivery
        fields = ("status",)


class DeliveryViewSet(ReadViewSet[Delivery]):
    """The log of what was sent to each webhook, and how each try ended."""

    queryset = Delivery.objects.select_related("event")
    serializer_class = DeliverySerializer
    read_permission = write_permission = Permission.MANAGE
    filterset_class = DeliveryFilter
    search_fields = ("event__kind", "webhook__name")
    ordering_fields = ("updated_at",)

    @extend_schema(request=None, responses={202: DeliverySerializer})
    @action(detail=True, methods=["post"])
    def resend(self, request: Request, pk: str) -> Response:
        """Send the event again, as a new delivery with the same `webhook-id`."""
        self.validated(StrictSerializer)
        return self.answer(resend_delivery(delivery=self.get_object(), by=caller(request)), 202)
