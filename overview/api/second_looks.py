"""`second-looks/`: the releases of engine 1 that are due for a second look."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api import NaturalKey, ReadViewSet, StrictModelSerializer, StrictSerializer
from core.api.access import caller
from core.roles import Permission
from decisions.api.points import FindingSerializer
from overview.models import SecondLook
from overview.services.second_looks.listing import accept_second_look, due_second_looks


class SecondLookSerializer(StrictModelSerializer[SecondLook]):
    id = serializers.IntegerField(source="pk", read_only=True, help_text="That of its check.")
    instrument = NaturalKey("tag", read_only=True)
    reasons = FindingSerializer(many=True, read_only=True)

    class Meta:
        model = SecondLook
        fields = ["id", "instrument", "performed_at", "reasons", "updated_at"]


class SecondLookAcceptanceSerializer(StrictSerializer):
    reason = serializers.CharField(max_length=2000)


class SecondLookViewSet(ReadViewSet[SecondLook]):
    """Instruments in service that release 0.1.0 released in a way that would now be questioned."""

    queryset = due_second_looks().select_related("instrument")
    serializer_class = SecondLookSerializer
    search_fields = ["instrument__tag"]
    write_permission = Permission.MANAGE

    @extend_schema(request=SecondLookAcceptanceSerializer)
    @action(["post"], detail=True)
    def accept(self, request: Request, pk: str) -> Response:
        """Let the release stand. It leaves this list."""
        look = self.get_object()
        accept_second_look(look=look, by=caller(request), **self.validated(SecondLookAcceptanceSerializer))
        return self.answer(look)


routes = [("second-looks", SecondLookViewSet)]
