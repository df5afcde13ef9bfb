"""`exports/audit-trail.csv` and `.xlsx`. It is served here to come before the exports of lists."""

from django.http import FileResponse
from django.urls import path
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework.request import Request
from rest_framework.views import APIView

from core.api.access import caller
from core.api.audit_trail import TrailFiltersSerializer, with_kind
from core.api.downloads import binary, download_list
from core.api.reading import read_query
from core.services.audit_trail import EXPORT_HEADINGS, Query, export_rows
from exchange.services.documents.lists import list_file
from formats.exports import MEDIA_TYPES

_TITLE = "audit-trail"


class TrailExportView(APIView):
    @extend_schema(
        operation_id="exports_audit_trail",
        parameters=[OpenApiParameter("form", str, "path", enum=list(MEDIA_TYPES)), TrailFiltersSerializer],
        responses=binary("text/csv", MEDIA_TYPES["xlsx"]),
    )
    def get(self, request: Request, form: str) -> FileResponse:
        """The whole audit trail, newest first, with a row for each field that changed."""
        query = Query(**with_kind(request, read_query(request, TrailFiltersSerializer)))
        file = list_file(form, EXPORT_HEADINGS, export_rows(query, by=caller(request)), title=_TITLE)
        return download_list(file, title=_TITLE, form=form)


urlpatterns = [path(f"exports/{_TITLE}.<slug:form>", TrailExportView.as_view(), name="exports-audit-trail")]
