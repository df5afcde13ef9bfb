"""A balance in a check: under test with registered weights, or in use with its certified uncertainty."""

from dataclasses import replace
from fractions import Fraction

from calibration.services.methods.balances import BalanceParameters, BalanceTests
from decisions.models import Decision
from decisions.services.evidence.device import DevicePoint
from decisions.services.evidence.standards import MemberUse, Standard, StandardContribution
from metrology.errors import InputError
from metrology.methods.balances import Weight, weight_lines
from metrology.methods.certified_use import CertifiedUse
from metrology.points import Contribution, Point
from metrology.ranges import Conditions
from metrology.units import convertible
from traceability.services.instrument_states import InstrumentState


def as_load(
    point: Point,
    device: DevicePoint,
    contribution: StandardContribution | None,
    *,
    parameters: BalanceParameters,
    tests: BalanceTests,
    resolution: Fraction | None,
) -> Point:
    """The point with the budget of one indication at that load. Of several readings, each is judged."""
    if resolution is None:
        message = "A balance needs its scale interval. Give the model or its diagram a resolution."
        raise InputError(message, code="required", field="resolution")
    point = replace(point, judge="each" if len(point.readings) > 1 else point.judge)
    if point.stated or contribution is None:
        return point
    if contribution.members is None:
        message = f"A balance is loaded with weights, and {contribution.state.tag} has no fixed values."
        raise InputError(message, field="standard")
    weights = [_weight(use, device.unit) for use in contribution.members]
    indication = point.mean_reading if point.readings else point.nominal
    own = tests.balance(device.nominal, resolution).indication_lines(indication, loaded=bool(weights))
    return replace(
        point,
        standard=tuple(weight_lines(weights, parameters.buoyancy, parameters.drift_factor)),
        extra=(*own, *point.extra),
        resolution=None,
        repeatability=None,
    )


def certified_use(state: InstrumentState, unit: str) -> CertifiedUse | None:
    """What the certificate that a balance holds says of weighing with it, if this lab issued it."""
    held = state.certificate
    if held is None or held.laboratory_id or not (unit and convertible(unit, "g")):
        return None
    figures = Decision.objects.filter(grant__certificate=held).values_list("figures", flat=True).first()
    return CertifiedUse.of(figures, unit) if figures and figures["method"] == "balance" else None


def in_use(
    contribution: StandardContribution,
    use: CertifiedUse | None,
    value: Fraction,
    unit: str,
    conditions: Conditions,
) -> StandardContribution:
    """A balance's contribution to a weighing, with any uncertainty in use in place of its band."""
    if use is None or use.uncertainty is None or not use.covers(value):
        return contribution
    tag, applied = contribution.state.tag, contribution.applied
    if applied:
        assigned = Contribution(f"{tag} assigned value", float(applied.standard_uncertainty), applied.dof)
        lines = [assigned, Contribution(f"{tag} in use", use.uncertainty.u(float(value)))]
    else:
        lines = [
            Contribution(f"{tag} in use, uncorrected", use.uncertainty.global_uncertainty(float(value)) / 2)
        ]
    found = replace(contribution, lines=tuple(lines))
    return Standard(contribution.state).within_certificate(found, value, unit, conditions)


def _weight(use: MemberUse, unit: str) -> Weight:
    """A member as the register has it. One with no assigned value is as uncertain as its class allows."""
    own, nominal = use.contribution, use.member.key.nominal_in(unit)
    u = max(own.applied.standard_uncertainty, own.certified or 0) if own.applied else 0
    return Weight(nominal, own.correction, 2 * Fraction(u or own.u), own.choice.row.half_width(nominal, unit))
