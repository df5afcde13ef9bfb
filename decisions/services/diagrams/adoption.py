"""Taking a check's results into an instrument's diagram."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q

from calibration.models import DiagramVersion, Instrument, Status, WorkOrder
from calibration.services.diagrams import add_own_version
from core.errors import Conflict, Refusal
from core.roles import Permission, require
from core.services.records import locked
from decisions.models import Check, Decision
from decisions.services.diagrams.curve_fits import fit_check
from decisions.services.diagrams.platinum_fits import PlatinumScaleFit
from decisions.services.lookups import decided
from decisions.services.points.decided import DecidedPoint, measured_points
from metrology.diagrams.corrections import Applied, parse_correction, pooled
from metrology.diagrams.curves import DiagramCurve, parse_diagram_curve
from metrology.numbers import decimal_text
from metrology.point_keys import PointKey, grouped, of_member
from metrology.verdicts import Verdict


@transaction.atomic
def adopt_corrections(*, check: Check, reason: str, by: User | None) -> DiagramVersion:
    """A manager takes a check's errors as corrections. Status and orders stay as they are."""
    return adopt_errors(_adoptable(check, reason, by), reason=reason, by=by)


@transaction.atomic
def adopt_curve(*, check: Check, reason: str, by: User | None, **options: Any) -> DiagramVersion:
    """A manager takes the curves that `fit_check` gives with these options, in place of older corrections."""
    decision = _adoptable(check, reason, by)
    fitted = fit_check(check, **options)
    keys = [fit.scale.key for fit in fitted]
    current = decision.calibration_check.instrument.effective_diagram or DiagramVersion()
    corrections, kept = _on_other_curves(current, keys), _curves_left(current, keys)
    for fit in fitted:
        if isinstance(fit, PlatinumScaleFit):
            corrections, kept = _without_old_conversion(corrections, kept, fit.conversion)
    curves = [*kept, *(fit.entry for fit in fitted)]
    return _add_version(decision, corrections, curves, reason=reason, by=by)


def adopt_errors(
    decision: Decision, *, reason: str, by: User | None, only: Sequence[DecidedPoint] | None = None
) -> DiagramVersion:
    """Give the locked instrument a version whose corrections are the errors at all points, or `only` some.

    A material measure keeps the values that were not measured again. Any other device loses its older
    corrections on the functions, ranges and settings checked, lest old and new be interpolated together.
    """
    instrument = decision.calibration_check.instrument
    model = instrument.model
    if not (adopted := measured_points(decision, model) if only is None else only):
        raise Conflict(
            f"Check {decision.calibration_check_id} measured no value to adopt.", code="not_adoptable"
        )
    groups = grouped(adopted, lambda point: point.key.in_both_directions())
    measured = [_correction(points, sign=-1 if model.indicates else 1) for points in groups]
    keys = [points[0].key for points in groups]
    current = instrument.effective_diagram or DiagramVersion()
    kept = (_of_other_values if model.is_material_measure else _on_other_curves)(current, keys)
    return _add_version(decision, kept + measured, _curves_left(current, keys), reason=reason, by=by)


def why_not_adoptable(check: Check) -> str:
    """Why the check's results may not go into its instrument's diagram. Empty if they may."""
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
    return _why_read_otherwise(decision, check.instrument)


def _why_read_otherwise(decision: Decision, instrument: Instrument) -> str:
    """Why the errors do not hold, if a sensor's fitted curve came or went since: they would count twice."""
    then, now = (
        [curve for curve in version.curves if "fit" in curve and curve["kind"] == "platinum"]
        if version
        else []
        for version in (decision.diagram, instrument.effective_diagram)
    )
    return "" if then == now else f"{instrument} is now read through another curve than in this check."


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
    """Whether the instrument has been adjusted since the decision.

    An adjustment is later if a later check called for it, or it was completed after this decision.
    """
    later = Q(not_before__gt=decision.performed_at) | Q(closed_at__gt=decision.created_at)
    orders = WorkOrder.objects.filter(instrument=decision.instrument_id, outcome="adjusted")
    return orders.filter(later).exists()


def _add_version(
    decision: Decision, corrections: list[Any], curves: list[Any], *, reason: str, by: User | None
) -> DiagramVersion:
    """Add a diagram version that counts from the check, or from the current version if that is later.

    An old check that is adopted late must not rewrite what later versions said of their own time.
    """
    instrument = decision.calibration_check.instrument
    if obstacle := _why_read_otherwise(decision, instrument):
        raise Conflict(obstacle, code="not_adoptable")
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


def _correction(points: Sequence[DecidedPoint], *, sign: int) -> dict[str, Any]:
    """One correction for the results at one point, rising and falling."""
    key = points[0].key.in_both_directions()
    found = pooled(
        [
            Applied(
                key.size(sign * Fraction(one.error), one.unit),
                key.size(Fraction(one.standard_uncertainty), one.unit),
            )
            for one in points
        ]
    )
    entry = {name: value for name, value in key.to_mapping().items() if value is not None}
    entry["at"] = entry.pop("nominal")
    return entry | {
        "correction": decimal_text(found.correction),
        "standard_uncertainty": decimal_text(found.standard_uncertainty),
    }


def _is_measured_again(old: PointKey, measured: Sequence[PointKey]) -> bool:
    return any(new.same_scale(old) and new.setting == old.setting for new in measured)


def _curves_left(current: DiagramVersion, measured: Sequence[PointKey]) -> list[Any]:
    """All curves but the fitted corrections that new results take the place of."""
    curves = map(parse_diagram_curve, current.curves)
    return [
        curve.entry
        for curve in curves
        if not curve.fitted or curve.reading_unit or not _is_measured_again(curve.key, measured)
    ]


def _without_old_conversion(
    corrections: list[Any], curves: list[Any], old: DiagramCurve
) -> tuple[list[Any], list[Any]]:
    """The corrections and curves, less a converting curve and all that corrected its values."""
    return (
        [entry for entry in corrections if not old.key.same_scale(parse_correction(entry).key)],
        [
            curve.entry
            for curve in map(parse_diagram_curve, curves)
            if not old.key.same_scale(curve.key) or (curve.reading_unit and curve.range != old.range)
        ],
    )


def _on_other_curves(current: DiagramVersion, measured: Sequence[PointKey]) -> list[Any]:
    return [old for old in current.corrections if not _is_measured_again(parse_correction(old).key, measured)]


def _of_other_values(current: DiagramVersion, measured: Sequence[PointKey]) -> list[Any]:
    """A material measure's assigned values, but for those of the members and settings measured."""
    keys = [parse_correction(old).key for old in current.corrections]
    replaced: set[int] = set()
    for new in measured:
        here = [at for at, old in enumerate(keys) if _is_measured_again(old, [new]) and new.same_nominal(old)]
        replaced.update(of_member(here, keys.__getitem__, new))
    return [old for index, old in enumerate(current.corrections) if index not in replaced]
