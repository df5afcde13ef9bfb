"""Labels, blank data sheets, audit packs, and every list as CSV or xlsx."""

import json
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import Resolver404, path, resolve, reverse
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.views import APIView

from calibration.models import Instrument
from core.api import NaturalKey, ReadViewSet, StrictSerializer
from core.api.access import caller
from core.api.downloads import binary, download, download_list
from core.api.filtering import refuse_unknown_parameters
from core.api.reading import read_body, read_query
from core.encoding import JSONEncoder
from core.errors import Refusal
from exchange.services.documents.audit_packs import audit_pack
from exchange.services.documents.data_sheets import data_sheet_for
from exchange.services.documents.labels import labels_for
from exchange.services.documents.lists import CHUNK, list_file, register_file
from formats.exports import MEDIA_TYPES
from formats.pdf import LAYOUTS

_PDF = binary("application/pdf")


class LayoutSerializer(StrictSerializer):
    layout = serializers.ChoiceField(list(LAYOUTS), default="single")
    skip = serializers.IntegerField(default=0, min_value=0, help_text="Places already used on the sheet.")


class LabelsSerializer(LayoutSerializer):
    instruments = NaturalKey("tag", Instrument.objects.all(), many=True, allow_empty=False)


class ReadingsSerializer(StrictSerializer):
    readings = serializers.IntegerField(default=1, min_value=1, max_value=50, help_text="Room at each point.")


def _labels(request: Request, ids: list[int], layout: dict[str, Any]) -> HttpResponse:
    instruments = Instrument.objects.filter(pk__in=ids)
    return download(labels_for(instruments, site=request.build_absolute_uri("/"), **layout))


class LabelView(APIView):
    @extend_schema(operation_id="instruments_label", parameters=[LayoutSerializer], responses=_PDF)
    def get(self, request: Request, id: int) -> HttpResponse:
        """The instrument's label. Its QR code opens the instrument's page."""
        instrument = get_object_or_404(Instrument, pk=id)
        return _labels(request, [instrument.pk], read_query(request, LayoutSerializer))


class LabelsView(APIView):
    @extend_schema(request=LabelsSerializer, responses=_PDF)
    def post(self, request: Request) -> HttpResponse:
        """Labels for these instruments, in the order of their tags. Nothing is stored."""
        values = read_body(request, LabelsSerializer)
        return _labels(request, [one.pk for one in values.pop("instruments")], values)


class DataSheetView(APIView):
    @extend_schema(
        operation_id="instruments_data_sheet",
        parameters=[ReadingsSerializer],
        responses=binary(MEDIA_TYPES["xlsx"]),
    )
    def get(self, request: Request, id: int) -> HttpResponse:
        """A blank data sheet with the instrument's points and limits, which imports once it is filled in."""
        instrument = get_object_or_404(Instrument, pk=id)
        return download(data_sheet_for(instrument, **read_query(request, ReadingsSerializer)))


class AuditPackView(APIView):
    @extend_schema(operation_id="instruments_audit_pack", responses=binary("application/zip"))
    def get(self, request: Request, id: int) -> HttpResponse:
        """The instrument's record, history, chain and certificates in one archive."""
        return download(audit_pack(instrument=get_object_or_404(Instrument, pk=id), by=caller(request)))


class ExportView(APIView):
    @extend_schema(
        operation_id="exports_retrieve",
        parameters=[
            OpenApiParameter("name", str, "path", description="A list, such as instruments or work-orders."),
            OpenApiParameter("form", str, "path", enum=list(MEDIA_TYPES)),
        ],
        responses=binary("text/csv", MEDIA_TYPES["xlsx"]),
    )
    def get(self, request: Request, name: str, form: str) -> FileResponse:
        """A whole list, with that list's filters, search and ordering. Instruments come as a register."""
        view = _list_view(request, name)
        if not isinstance(view, ReadViewSet):
            # A list that is no table of the database has one page, and nothing to filter by.
            refuse_unknown_parameters(request, [], what="parameter")
            listed = view.list(request).data["results"]
            cells = ([_cell(value) for value in record.values()] for record in listed)
            return download_list(
                list_file(form, list(listed[0]) if listed else [], cells, title=name), title=name, form=form
            )
        records = _ordered(view.filter_queryset(view.get_queryset()), view, request)
        if records.model is Instrument:
            return download_list(register_file(form, records), title=name, form=form)
        serializer: Any = view.get_serializer()
        headings = [key for key, field in serializer.fields.items() if not field.write_only]
        shown = map(serializer.to_representation, records.iterator(CHUNK))
        rows = ([_cell(record.get(key)) for key in headings] for record in shown)
        return download_list(list_file(form, headings, rows, title=name), title=name, form=form)


def _list_view(request: Request, name: str) -> Any:
    """The view that serves the list, set up for this request and its user's role."""
    try:
        found: Any = resolve(f"{reverse('instruments-list').removesuffix('instruments/')}{name}/").func
    except Resolver404 as error:
        raise Http404 from error
    if getattr(found, "actions", {}).get("get") != "list":
        raise Http404
    view = found.cls(**found.initkwargs, request=request, action="list", kwargs={}, format_kwarg=None)
    view.check_permissions(request)
    return view


def _ordered(records: QuerySet[Any], view: Any, request: Request) -> QuerySet[Any]:
    for name in request.query_params.keys() & set(view.paginator.parameters) - {"ordering"}:
        raise Refusal("An export is the whole list, not a page of it.", field=name)
    ordering = request.query_params.get("ordering", "id")
    if ordering.removeprefix("-") not in ("id", *view.ordering_fields):
        raise Refusal(f"Order by one of {', '.join(['id', *view.ordering_fields])}.", field="ordering")
    return records.order_by({"id": "pk", "-id": "-pk"}.get(ordering, ordering), "pk")


def _cell(value: object) -> object:
    if isinstance(value, list) and all(isinstance(entry, str | int) for entry in value):
        return ", ".join(map(str, value))
    return json.dumps(value, cls=JSONEncoder, ensure_ascii=False) if isinstance(value, list | dict) else value


urlpatterns = [
    path("instruments/<int:id>/label.pdf", LabelView.as_view(), name="instruments-label"),
    path("instruments/<int:id>/data-sheet.xlsx", DataSheetView.as_view(), name="instruments-data-sheet"),
    path("instruments/<int:id>/audit-pack.zip", AuditPackView.as_view(), name="instruments-audit-pack"),
    path("labels/", LabelsView.as_view(), name="labels"),
    path("exports/<slug:name>.<slug:form>", ExportView.as_view(), name="exports"),
]
