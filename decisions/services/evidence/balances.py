"""A balance in a check: under test with registered weights, or in use with its certified uncertainty."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from calibration.services.methods.balances import BalanceParameters, BalanceTests
from decisions.models import Decision
from decisions.services.evidence.standards import MemberUse, Standard, StandardContribution
from metrology.errors import InputError
from metrology.methods.balances import Weight, weight_lines
from metrology.methods.certified_use import CertifiedUse
from metrology.points import Contribution, Point
from metrology.ranges import Conditions
from metrology.units import convertible
from traceability.services.instrument_states import InstrumentState


def as_weights(
    contribution: StandardContribution, unit: str, parameters: BalanceParameters
) -> StandardContribution:
    """A load's contribution by the method: the weights, their drift and the air's buoyancy."""
    if contribution.members is None:
        message = f"A balance is loaded with weights, and {contribution.state.tag} has no fixed values."
        raise InputError(message, field="standard")

    def of(whole: StandardContribution, uses: Sequence[MemberUse]) -> StandardContribution:
        weights = [_weight(use, unit) for use in uses]
        return replace(
            whole, lines=tuple(weight_lines(weights, parameters.buoyancy, parameters.drift_factor))
        )

    members = tuple(MemberUse(use.member, of(use.contribution, [use])) for use in contribution.members)
    return replace(of(contribution, contribution.members), members=members)


def as_load(point: Point, tests: BalanceTests, resolution: Fraction | None) -> Point:
    """The point with the balance's own lines for one indication. Of several readings, each is judged."""
    if resolution is None:
        message = "A balance needs its scale interval. Give the model or its diagram a resolution."
        raise InputError(message, code="required", field="resolution")
    indication = point.mean_reading if point.readings else point.nominal
    own = tests.balance(point.nominal, resolution).indication_lines(indication, loaded=bool(point.nominal))
    return replace(
        point,
        judge="each" if len(point.readings) > 1 else point.judge,
        extra=() if point.stated else (*own, *point.extra),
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
