"""The `interval` calculator: methods A3 and S2 of NCSLI RP-1, and the drift method."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from metrology.calculators import fields as read
from metrology.calculators.fields import Fields
from metrology.errors import InputError
from metrology.intervals.a3 import a3_interval
from metrology.intervals.drift import GREATEST_DEGREE, drift_interval
from metrology.intervals.guards import MAX_CALIBRATIONS
from metrology.intervals.reliability_models import MODELS
from metrology.intervals.results import Result
from metrology.intervals.s2 import s2_interval

_count = read.whole_number(0, MAX_CALIBRATIONS)
_times = read.list_of(read.positive, least=1, most=10_000)
_MODEL_SPELLINGS = {"auto": None, "best": None, "mixed": "mixed_exponential", "log_normal": "lognormal"}


def calculate(request: Mapping[str, Any]) -> dict[str, Any]:
    method = Fields({"method": request.get("method")}, known=["method"]).required("method", _method)
    return _METHODS[method](request).to_mapping()


def _a3(request: Mapping[str, Any]) -> Result:
    fields = Fields(
        request, known=("method", "passes", "calibrations", "interval_days", "target", "confidence")
    )
    return a3_interval(
        passes=fields.required("passes", _count),
        calibrations=fields.required("calibrations", _count),
        interval_days=fields.required("interval_days", read.positive),
        target=fields.required("target", read.probability),
        **_confidence(fields),
    )


def _s2(request: Mapping[str, Any]) -> Result:
    fields = Fields(
        request, known=("method", "days", "calibrations", "passes", "target", "model", "confidence")
    )
    return s2_interval(
        days=fields.required("days", _times),
        calibrations=fields.required("calibrations", read.list_of(_count)),
        passes=fields.required("passes", read.list_of(_count)),
        target=fields.required("target", read.probability),
        model=fields.optional("model", _model, None),
        **_confidence(fields),
    )


def _drift(request: Mapping[str, Any]) -> Result:
    known = (
        "method",
        "days",
        "drift",
        "degree",
        "start",
        "u_start",
        "lower",
        "upper",
        "u_target",
        "confidence",
    )
    fields = Fields(request, known=known)
    lower, upper = (fields.optional(side, read.exact, None) for side in ("lower", "upper"))
    start = fields.optional("start", read.exact, Fraction(0))
    if (lower is not None and start < lower) or (upper is not None and start > upper):
        raise InputError("The start, which is 0 unless given, must lie inside the limits.", field="start")
    # Limits are counted from the start exactly, so that 10 MHz ± 1 µHz keeps its digits.
    return drift_interval(
        days=fields.required("days", _times),
        drift=fields.required("drift", read.list_of(read.number)),
        degree=fields.optional("degree", read.whole_number(1, GREATEST_DEGREE), 1),
        u_start=fields.optional("u_start", read.not_negative, 0.0),
        lower=None if lower is None else float(lower - start),
        upper=None if upper is None else float(upper - start),
        u_target=fields.optional("u_target", read.positive, None),
        **_confidence(fields),
    )


def _confidence(fields: Fields) -> dict[str, Any]:
    """The confidence as a keyword argument, or none, so that each method keeps its own default."""
    return {"confidence": fields.required("confidence", read.probability)} if "confidence" in fields else {}


def _name(value: object) -> str:
    return "_".join(read.text(value).lower().replace("-", " ").split())


def _method(value: object) -> str:
    return read.choice(_METHODS)(_name(value))


def _model(value: object) -> str | None:
    name = _name(value)
    return _MODEL_SPELLINGS[name] if name in _MODEL_SPELLINGS else read.choice(MODELS)(name)


_METHODS = {"a3": _a3, "s2": _s2, "drift": _drift}
