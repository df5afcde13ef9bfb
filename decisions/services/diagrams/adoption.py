"""Taking a check's results into an instrument's diagram."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q

from calibration.models import DiagramVersion, Status, WorkOrder
from calibration.services.diagrams import add_own_version
from core.errors import Conflict, Refusal
from core.roles import Permission, require
from core.services.records import locked
from decisions.models import Check, Decision, Verdict
from decisions.services.diagrams.curve_fits import fit_check
from decisions.services.lookups import decided
from metrology.diagrams.corrections import Applied, parse_correction, pooled
from metrology.diagrams.diagram import fits, same_function
from metrology.diagrams.places import setting_of
from metrology.diagrams.rows import converted
from metrology.entries import read_size, read_unit
from metrology.numbers import decimal_text

Entry = Mapping[str, Any]


@transaction.atomic
def adopt_corrections(*, check: Check, reason: str, by: User | None) -> DiagramVersion:
    """A manager takes a check's errors as corrections. Status and orders stay as they are."""
    return adopt_errors(_adoptable(check, reason, by), reason=reason, by=by)


@transaction.atomic
def adopt_curve(*, check: Check, reason: str, by: User | None, **options: Any) -> DiagramVersion:
    """A manager takes the curves that `fit_check` gives with these options, in place of older corrections."""
    decision = _adoptable(check, reason, by)
    fitted = [fit.entry for fit in fit_check(check, **options)]
    current = decision.calibration_check.instrument.effective_diagram or DiagramVersion()
    corrections = [old for old in current.corrections if not any(_same_scale(new, old) for new in fitted)]
    curves = [*_curves_left(current, fitted), *fitted]
    return _add_version(decision, corrections, curves, reason=reason, by=by)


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
    return _add_version(decision, kept + measured, _curves_left(current, measured), reason=reason, by=by)


def why_not_adoptable(check: Check) -> str:
    """Empty if the check's results may go into its instrument's diagram."""
    decision = decided(check)
    if decision.verdict == Verdict.INVALID or check.intermediate:
        return "Only a valid full check can be adopted."
    if hasattr(check, "superseded_by"):
        return f"{check} was superseded by check {check.superseded_by.pk}."
    if decision.needs_signature and not hasattr(decision, "grant"):
        return f"{check} must be signed first."
    if check.instrument.status == Status.RETIRED:
        return f"{check.instrument} is retired."
    if _adjusted_since(decision):
        return f"{check.instrument} was adjusted after this check, so its errors no longer hold."
    return ""


def _adoptable(check: Check, reason: str, by: User | None) -> Decision:
    require(by, Permission.MANAGE)
    if not reason.strip():
        raise Refusal("Say why the diagram changes.", code="required", field="reason")
    check.instrument = locked(check.instrument)
    if obstacle := why_not_adoptable(check):
        raise Conflict(obstacle, code="not_adoptable")
    decision = decided(check)
    decision.calibration_check = check
    return decision


def _adjusted_since(decision: Decision) -> bool:
    """An adjustment is later if a later check called for it, or it was completed after this decision."""
    later = Q(not_before__gt=decision.performed_at) | Q(closed_at__gt=decision.created_at)
    orders = WorkOrder.objects.filter(instrument=decision.instrument_id, outcome="adjusted")
    return orders.filter(later).exists()


def _add_version(
    decision: Decision, corrections: list[Any], curves: list[Any], *, reason: str, by: User | None
) -> DiagramVersion:
    """An old check that is adopted late must not rewrite what later versions said of their own time."""
    instrument = decision.calibration_check.instrument
    earlier = instrument.diagram.since if instrument.diagram else None
    return add_own_version(
        instrument,
        corrections=corrections,
        curves=curves,
        since=max(decision.performed_at, earlier or decision.performed_at),
        source_check=decision.calibration_check_id,
        reason=reason,
        by=by,
    )


def _curves_left(current: DiagramVersion, measured: Sequence[Entry]) -> list[Any]:
    return [
        old
        for old in current.curves
        if "fit" not in old or old.get("reading_unit") or not any(_same_scale(new, old) for new in measured)
    ]


def _corrections(decision: Decision, *, sign: int) -> list[dict[str, Any]]:
    """One correction for each value and setting, such as a frequency."""
    places: dict[tuple[Any, ...], list[Applied]] = defaultdict(list)
    for place, result in zip(decision.inputs, decision.results, strict=True):
        setting = tuple(sorted(setting_of(place["conditions"]).items()))
        found = Applied(sign * Fraction(result["error"]), Fraction(result["standard_uncertainty"]))
        places[place["function"], place["range"], place["unit"], place["marked"], setting].append(found)
    return [
        {
            "function": function,
            **({"range": on} if on else {}),
            "unit": unit,
            "at": marked,
            "correction": decimal_text(pooled(found).correction),
            "standard_uncertainty": decimal_text(pooled(found).standard_uncertainty),
            **({"conditions": dict(setting)} if setting else {}),
        }
        for (function, on, unit, marked, setting), found in places.items()
    ]


def _same_scale(new: Entry, old: Entry) -> bool:
    """Whether two corrections or curves speak of the same function and range."""
    unit, old_unit = read_unit(new), read_unit(old)
    if not (same_function(new.get("function", ""), old.get("function", "")) and fits(unit, old_unit)):
        return False
    on, old_on = read_size(new, "range", unit), read_size(old, "range", old_unit)
    return not (on and old_on) or converted(on, unit, old_unit, difference=True) == old_on


def _replaces(measured: Entry, earlier: Entry, *, exact: bool) -> bool:
    if not _same_scale(measured, earlier):
        return False
    new, old = parse_correction(measured), parse_correction(earlier)
    return not exact or converted(new.at, new.unit, old.unit) == old.at
