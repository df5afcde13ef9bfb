"""Certificates as PDF and DCC, their amendment, and stored files."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api import StrictSerializer
from core.api.access import caller
from core.api.downloads import binary, download_stored
from core.api.reading import read_body
from core.models import StoredFile
from decisions.api.certificates import CertificateSerializer
from decisions.models import Check
from decisions.services.certificates.amendments import amend_certificate
from decisions.services.certificates.files import MEDIA_TYPES, certificate_file, certificate_of
from traceability.models import Certificate


class AmendmentSerializer(StrictSerializer):
    reason = serializers.CharField(max_length=2000, help_text="Printed on the new certificate.")
    remarks = serializers.CharField(
        required=False, allow_blank=True, max_length=10_000, help_text="In place of the check's note."
    )


class CheckCertificateView(APIView):
    def get(self, request: Request, id: int, form: str) -> HttpResponse:
        """The check's certificate, as last amended. A check without one answers 409, and says why."""
        return download_stored(certificate_file(certificate_of(get_object_or_404(Check, pk=id)), form))


class CertificateFileView(APIView):
    def get(self, request: Request, id: int, form: str) -> HttpResponse:
        """This very certificate, even if it has been replaced. An outside one is its original file."""
        return download_stored(certificate_file(get_object_or_404(Certificate, pk=id), form))


class AmendmentView(APIView):
    @extend_schema(request=AmendmentSerializer, responses={201: CertificateSerializer})
    def post(self, request: Request, id: int) -> Response:
        """Issue a new certificate in place of this one, with the lab, item and customer as they are now."""
        certificate = get_object_or_404(Certificate, pk=id)
        values = read_body(request, AmendmentSerializer)
        amended = amend_certificate(certificate=certificate, by=caller(request), **values)
        return Response(CertificateSerializer(amended).data, status.HTTP_201_CREATED)


class StoredFileView(APIView):
    @extend_schema(responses=binary("*/*"))
    def get(self, request: Request, id: int) -> HttpResponse:
        """A stored file, such as the original of a certificate or of an import."""
        return download_stored(get_object_or_404(StoredFile, pk=id))


def _in_form(view: type[APIView], operation: str, media_type: str) -> type[APIView]:
    """The view, annotated for one form of certificate.

    A subclass for each form, since the OpenAPI annotation belongs to the class.
    """
    subclass: type[APIView] = type(view.__name__, (view,), {})
    annotation = extend_schema(operation_id=operation, responses=binary(media_type))
    return extend_schema_view(get=annotation)(subclass)


urlpatterns = [
    *(
        path(
            f"{records}/<int:id>/certificate.{form}",
            _in_form(view, f"{records}_certificate_{form}", media_type).as_view(),
            {"form": form},
            name=f"{records}-certificate-{form}",
        )
        for records, view in (("checks", CheckCertificateView), ("certificates", CertificateFileView))
        for form, media_type in MEDIA_TYPES.items()
    ),
    path("certificates/<int:id>/amend/", AmendmentView.as_view(), name="certificates-amend"),
    path("files/<int:id>/", StoredFileView.as_view(), name="files-detail"),
]
