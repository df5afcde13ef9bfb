"""`calculate/KIND/`."""

from django.urls import path
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from core.api.filtering import refuse_unknown_parameters
from metrology.calculators import KINDS, calculate

_EXAMPLE = {"tolerance": "0.0035 % rdg + 0.0005 % rng", "nominal": "10", "unit": "V", "range": "10"}


class CalculateView(APIView):
    @extend_schema(
        parameters=[OpenApiParameter("kind", str, OpenApiParameter.PATH, enum=list(KINDS))],
        request=OpenApiTypes.ANY,
        responses=OpenApiTypes.ANY,
        examples=[OpenApiExample("limits", _EXAMPLE, request_only=True)],
    )
    def post(self, request: Request, kind: str) -> Response:
        """Run a calculator on one request, or on a list of them. Nothing is stored."""
        refuse_unknown_parameters(request, [], what="parameter")
        if kind not in KINDS:
            raise NotFound(f"There is no such calculator. There are: {', '.join(KINDS)}.")
        return Response(calculate(kind, request.data))


urlpatterns = [path("calculate/<str:kind>/", CalculateView.as_view(), name="calculate")]
