"""A point as its standard sees it: which standard served, what it corrects, and what it contributes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from calibration.models import DeviceModel
from decisions.services.evidence.device import DevicePoint
from metrology.diagrams.choice import Choice, Use, row_for_use
from metrology.diagrams.corrections import Applied
from metrology.diagrams.diagram import Diagram, currents_clash
from metrology.diagrams.members import Member
from metrology.diagrams.rows import Row
from metrology.errors import InputError
from metrology.point_keys import Setting
from metrology.points import Contribution
from metrology.ranges import Conditions
from traceability.services.instrument_states import InstrumentState
from traceability.services.uncertainties import CertifiedUncertainty

_RECTANGULAR = math.sqrt(3)


@dataclass(frozen=True)
class StandardContribution:
    """What an instrument is good for at one value: its row, correction and uncertainty."""

    state: InstrumentState
    choice: Choice
    applied: Applied | None
    lines: tuple[Contribution, ...]
    certified: Fraction | None
    """The standard uncertainty that the instrument's own certificate gives here."""
    members: tuple["MemberUse", ...] | None = None
    """For a material measure, the members that made the value. It is empty at zero."""

    @property
    def correction(self) -> Fraction:
        return self.applied.correction if self.applied else Fraction(0)

    @property
    def u(self) -> float:
        return math.hypot(*(line.u for line in self.lines))


@dataclass(frozen=True)
class MemberUse:
    """One member of a stack, with what it contributes in the point's unit."""

    member: Member
    contribution: StandardContribution


@dataclass(frozen=True)
class Standard:
    """An instrument in use at a moment."""

    state: InstrumentState

    @cached_property
    def _certified(self) -> CertifiedUncertainty | None:
        certificate = self.state.certificate
        return CertifiedUncertainty(certificate) if certificate else None

    def function_for(self, function: str, unit: str) -> str | None:
        return function_for(self.state.diagram, function, unit)

    def contribution(
        self,
        rows: Sequence[Row],
        value: Fraction,
        unit: str,
        conditions: Conditions,
        member: str | None = None,
    ) -> StandardContribution:
        """Use the tightest row that holds, but never claim less than the certificate's uncertainty."""
        return self.within_certificate(
            self.by_diagram(rows, value, unit, conditions, member), value, unit, conditions
        )

    def by_diagram(
        self,
        rows: Sequence[Row],
        value: Fraction,
        unit: str,
        conditions: Conditions,
        member: str | None = None,
    ) -> StandardContribution:
        """What the diagram alone would allow."""
        state = self.state
        choice = row_for_use(rows, Use(state.tag, value, unit, conditions), state.is_valid_for)
        row = choice.row
        applied = state.diagram.correction(
            row, value, unit, setting=Setting.of(conditions), member=row.member or member
        )
        lines: tuple[Contribution, ...] = (band_line(f"{state.tag} specification", row, value, unit),)
        if applied:
            u = float(applied.standard_uncertainty)
            assigned = Contribution(f"{state.tag} assigned value", u, applied.dof)
            # A curve typed without its uncertainty is only as good as the band.
            band = stability_band(row, state.instrument.model) if u else ""
            lines = (assigned, band_line(f"{state.tag} stability", row, value, unit, band=band))
        return StandardContribution(state, choice, applied, lines, None)

    def within_certificate(
        self, contribution: StandardContribution, value: Fraction, unit: str, conditions: Conditions
    ) -> StandardContribution:
        """The contribution, claiming no less than this instrument's certificate."""
        lines = contribution.lines
        certified = (
            self._certified.at(contribution.choice.row, value, unit, Setting.of(conditions))
            if self._certified
            else None
        )
        if certified and contribution.u < float(certified):
            lines = (Contribution(f"{self.state.tag} certificate", float(certified)),)
        return StandardContribution(self.state, contribution.choice, contribution.applied, lines, certified)


def function_for(diagram: Diagram, function: str, unit: str) -> str | None:
    """The function of that name, else the only one in that unit, unless one is AC and the other DC."""
    if rows := diagram.rows_of(function):
        return rows[0].function
    options = [own for own in diagram.functions_in(unit) if not currents_clash(own, function)]
    return options[0] if len(options) == 1 else None


def stability_band(row: Row, model: DeviceModel) -> str:
    """The stability stated for a row. Empty text means that its tolerance stands in."""
    if row.stability or not model.stability:
        return row.stability
    try:
        row.limits(row.high, row.unit, band=model.stability)
    except InputError:
        return ""  # The model's figure is for another of its functions.
    return model.stability


def named_standards(point: DevicePoint, standards: Sequence[Standard]) -> Sequence[Standard]:
    """The standard that the point names, else all of the check's."""
    if "standard" not in point.entry:
        return standards
    named = [standard for standard in standards if standard.state.tag == point.entry["standard"]]
    if not named:
        raise InputError(f"{point.entry['standard']} is not one of the check's standards.", field="standard")
    return named


def supplied(point: DevicePoint, model: DeviceModel) -> str:
    """Whether the standard gave the point's `nominal` or its `reading`."""
    supplies = str(point.entry.get("standard_supplies", "nominal" if model.indicates else "reading"))
    if supplies not in ("nominal", "reading"):
        raise InputError("A standard supplies the nominal or the reading.", field="standard_supplies")
    return supplies


def band_line(name: str, row: Row, value: Fraction, unit: str, *, band: str = "") -> Contribution:
    """A row's band at a value, as a line of a budget."""
    half_width = float(row.half_width(value, unit, band=band))
    if row.k and not band:
        return Contribution(name, half_width / row.k)
    return Contribution(name, half_width / _RECTANGULAR, distribution="rectangular")
