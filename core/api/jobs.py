"""`jobs/`: background work, why it failed, and another try."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.access import caller
from core.api.serializers import StrictModelSerializer, StrictSerializer
from core.api.views import ReadViewSet
from core.api.waiting import WAIT_PARAMETER, answer_when, wait_seconds
from core.models import Job
from core.models.jobs import UNFINISHED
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
    """Background work. Finished jobs are kept for 30 days at least, failed ones until they succeed."""

    queryset = Job.objects.all()
    serializer_class = JobSerializer
    write_permission = Permission.MANAGE
    filterset_fields = ("status", "kind", "queue", "request_id")
    search_fields = ("kind", "error")
    ordering_fields = ("run_at", "updated_at")

    @extend_schema(parameters=[WAIT_PARAMETER])
    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self._answer_when_ended(self.get_object(), wait_seconds(request), 200)

    @extend_schema(request=None, responses={202: JobSerializer}, parameters=[WAIT_PARAMETER])
    @action(detail=True, methods=["post"])
    def retry(self, request: Request, pk: str) -> Response:
        """Run a failed job again."""
        self.validated(StrictSerializer)
        seconds = wait_seconds(request)
        return self._answer_when_ended(retry_job(job=self.get_object(), by=caller(request)), seconds, 202)

    def _answer_when_ended(self, job: Job, seconds: int, code: int) -> Response:
        ended = Job.objects.filter(pk=job.pk).exclude(UNFINISHED)
        return answer_when(ended.exists, lambda: self.answer(self.reread(job), code), seconds=seconds)
