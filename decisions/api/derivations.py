"""What is derived from a check: `characteristics/`, `fit/` and `adopt/`."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from calibration.api.device_models import DiagramSerializer
from calibration.api.fields import CurveSerializer, EntrySerializer, Value, conditions_field
from core.api import ReadViewSet, StrictSerializer
from core.api.access import caller
from core.api.filtering import refuse_unknown_parameters
from core.api.reading import read_query
from core.errors import Refusal
from decisions.models import Check
from decisions.services.diagrams.adoption import adopt_corrections, adopt_curve
from decisions.services.diagrams.curve_fits import FIT_KINDS, fit_check
from decisions.services.diagrams.scales import characteristics_of
from metrology.curves.polynomials import HIGHEST_DEGREE


class FitOptionsSerializer(StrictSerializer):
    kind = serializers.ChoiceField(FIT_KINDS, required=False, help_text="A polynomial by default.")
    degree = serializers.IntegerField(min_value=1, max_value=HIGHEST_DEGREE, required=False)
    through_origin = serializers.BooleanField(required=False)
    function = serializers.CharField(required=False, max_length=200, help_text="By default, each.")
    range = Value(required=False)


class AdoptionSerializer(FitOptionsSerializer):
    adopt = serializers.ChoiceField(["corrections", "curve"], default="corrections")
    reason = serializers.CharField(max_length=500)


class ScaleSerializer(EntrySerializer):
    function = serializers.CharField(allow_blank=True)
    range = serializers.CharField(allow_null=True)
    unit = serializers.CharField()
    conditions = conditions_field()


class ScaleCharacteristicsSerializer(ScaleSerializer):
    reading_unit = serializers.CharField(help_text="Of linearity, hysteresis and repeatability.")
    points = serializers.IntegerField()
    sensitivity = serializers.CharField(allow_null=True)
    calibration_constant = serializers.CharField(allow_null=True)
    linearity = serializers.DictField(child=serializers.CharField(allow_null=True))
    hysteresis = serializers.CharField(allow_null=True)
    repeatability = serializers.CharField(allow_null=True)
    repeatability_dof = serializers.IntegerField()


class CharacteristicsSerializer(EntrySerializer):
    results = ScaleCharacteristicsSerializer(many=True)


class ScaleFitSerializer(ScaleSerializer):
    kind = serializers.ChoiceField(FIT_KINDS)
    degree = serializers.IntegerField()
    coefficients = serializers.ListField(
        child=serializers.CharField(), help_text="Reading by nominal. For platinum: R0, A, B and C."
    )
    residual_sd = serializers.CharField(allow_null=True)
    dof = serializers.IntegerField()
    points = serializers.ListField(child=serializers.DictField(child=serializers.CharField()))
    warnings = serializers.ListField(child=serializers.CharField())
    curve = CurveSerializer()


class FitsSerializer(EntrySerializer):
    results = ScaleFitSerializer(many=True)


class Derivations(ReadViewSet[Check]):
    """The part of `checks/` that works on a decided check."""

    @extend_schema(responses=CharacteristicsSerializer)
    @action(["get"], detail=True, filter_backends=[])
    def characteristics(self, request: Request, pk: str) -> Response:
        """Sensitivity, calibration constant, linearity, hysteresis and repeatability, for each range."""
        refuse_unknown_parameters(request, [])
        return Response({"results": characteristics_of(self.get_object())})

    @extend_schema(parameters=[FitOptionsSerializer], responses=FitsSerializer)
    @action(["get"], detail=True, filter_backends=[])
    def fit(self, request: Request, pk: str) -> Response:
        """The curves that could be adopted, with their residuals."""
        fits = fit_check(self.get_object(), **read_query(request, FitOptionsSerializer))
        return Response({"results": [fit.to_mapping() for fit in fits]})

    @extend_schema(request=AdoptionSerializer, responses={201: DiagramSerializer})
    @action(["post"], detail=True)
    def adopt(self, request: Request, pk: str) -> Response:
        """Take the check's errors as corrections, or a curve fitted to them, into a new diagram version."""
        values, check = self.validated(AdoptionSerializer), self.get_object()
        if values.pop("adopt") == "curve":
            version = adopt_curve(check=check, by=caller(request), **values)
        elif unused := sorted(values.keys() - {"reason"}):
            raise Refusal('This is for "adopt": "curve".', field=unused[0])
        else:
            version = adopt_corrections(check=check, by=caller(request), **values)
        return Response(DiagramSerializer(version).data, status.HTTP_201_CREATED)
