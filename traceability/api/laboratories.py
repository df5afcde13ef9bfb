"""`laboratories/`."""

from core.api import ServiceViewSet, StrictModelSerializer
from core.roles import Permission
from traceability.models import Laboratory
from traceability.services.laboratories import save_laboratory


class LaboratorySerializer(StrictModelSerializer[Laboratory]):
    class Meta:
        model = Laboratory
        fields = "__all__"


class LaboratoryViewSet(ServiceViewSet[Laboratory]):
    """Outside sources of certificates, with their accreditation."""

    queryset = Laboratory.objects.all()
    serializer_class = LaboratorySerializer
    save_service = save_laboratory
    write_permission = Permission.REGISTER
    filterset_fields = ["name", "kind", "accreditation_number"]
    search_fields = ["name", "accreditation_number", "scope"]
    ordering_fields = ["name", "valid_until", "updated_at"]


routes = [("laboratories", LaboratoryViewSet)]
