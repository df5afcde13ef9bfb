"""Taking a check's results into an instrument's diagram."""

from collections import defaultdict
from fractions import Fraction
from typing import Any

from django.contrib.auth.models import User

from calibration.models import DiagramVersion
from calibration.services.diagrams import add_own_version
from decisions.models import Decision
from metrology.diagrams.corrections import parse_correction
from metrology.diagrams.diagram import fits, same_function
from metrology.diagrams.rows import converted
from metrology.numbers import decimal_text


def adopt_errors(decision: Decision, *, reason: str, by: User | None) -> DiagramVersion:
    """Give the locked instrument a version whose corrections are the decision's errors.

    A material measure keeps the values that were not measured again. Any other device loses its older
    corrections on the functions and ranges that were checked, lest old and new be interpolated together.
    """
    instrument = decision.calibration_check.instrument
    indicates, exact = instrument.model.indicates, instrument.model.is_material_measure
    measured = _corrections(decision, sign=-1 if indicates else 1)
    current = instrument.effective_diagram or DiagramVersion()
    kept = [
        old for old in current.corrections if not any(_replaces(new, old, exact=exact) for new in measured)
    ]
    return add_own_version(
        instrument,
        corrections=kept + measured,
        since=decision.performed_at,
        source_check=decision.calibration_check_id,
        reason=reason,
        by=by,
    )


def _corrections(decision: Decision, *, sign: int) -> list[dict[str, Any]]:
    """One correction a value. Points at the same value are averaged, and keep their largest uncertainty."""
    places: dict[tuple[str, str | None, str, str], list[dict[str, Any]]] = defaultdict(list)
    for place, result in zip(decision.inputs, decision.results, strict=True):
        places[place["function"], place["range"], place["unit"], place["marked"]].append(result)
    return [
        {
            "function": function,
            **({"range": on} if on else {}),
            "unit": unit,
            "at": marked,
            "correction": decimal_text(sign * sum(Fraction(one["error"]) for one in results) / len(results)),
            "standard_uncertainty": max((one["standard_uncertainty"] for one in results), key=Fraction),
        }
        for (function, on, unit, marked), results in places.items()
    ]


def _replaces(measured: dict[str, Any], earlier: dict[str, Any], *, exact: bool) -> bool:
    new, old = parse_correction(measured), parse_correction(earlier)
    if not (same_function(new.function, old.function) and fits(new.unit, old.unit)):
        return False
    if new.range and old.range and converted(new.range, new.unit, old.unit, difference=True) != old.range:
        return False
    return not exact or converted(new.at, new.unit, old.unit) == old.at
