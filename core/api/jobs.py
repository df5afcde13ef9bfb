"""`jobs/`: background work, why it failed, and another try."""

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.access import caller
from core.api.serializers import StrictModelSerializer, StrictSerializer
from core.api.views import ReadViewSet
from core.models import Job
from core.roles import Permission
from core.services.jobs import retry_job


class JobSerializer(StrictModelSerializer[Job]):
    class Meta:
        model = Job
        fields = read_only_fields = (
            "id",
            "kind",
            "queue",
            "payload",
            "status",
            "error",
            "attempts",
            "progress_done",
            "progress_total",
            "request_id",
            "run_at",
            "created_at",
            "updated_at",
            "finished_at",
        )


class JobViewSet(ReadViewSet[Job]):
    """Background work. Finished jobs are kept for 30 days, failed ones until they succeed."""

    queryset = Job.objects.all()
    serializer_class = JobSerializer
    write_permission = Permission.MANAGE
    filterset_fields = ("status", "kind", "queue", "request_id")
    search_fields = ("kind", "error")
    ordering_fields = ("run_at", "updated_at")

    @extend_schema(request=None, responses={202: JobSerializer})
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        """Run a failed job again."""
        self.validated(StrictSerializer)
        return self.answer(retry_job(job=self.get_object(), by=caller(request)), 202)
