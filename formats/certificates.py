"""What a calibration certificate says, as plain records. The PDF and the DCC are both written from them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from typing import Any

from formats.certificate_results import Details, Phase, ResultPoint, check_verdict
from formats.writable import writable
from metrology.errors import InputError, in_field
from metrology.verdicts import VERDICTS, Verdict

OUTSIDE_SCOPE = "†"
"""The mark of a result that no capability of the lab covers."""

UNCERTAINTY_STATEMENT = (
    "The expanded uncertainty U is the combined standard uncertainty multiplied by the coverage factor k, "
    "evaluated according to JCGM 100 (GUM). It gives a coverage probability of approximately 95 %."
)
SCOPE_STATEMENT = (
    "The results relate only to the item calibrated, at the time and under the conditions stated. "
    "This certificate may be reproduced only in full, unless the laboratory approves otherwise in writing."
)


@dataclass(frozen=True, kw_only=True)
class Party:
    """A laboratory or a customer. `country` is an ISO 3166 code, and `logo` a PNG, JPEG or SVG file."""

    name: str
    address: str = ""
    country: str = ""
    email: str = ""
    phone: str = ""
    accreditation: str = ""
    logo: bytes = b""


@dataclass(frozen=True, kw_only=True)
class Item:
    """The instrument that was calibrated."""

    tag: str
    model: str = ""
    manufacturer: str = ""
    serial: str = ""
    description: str = ""
    firmware: str = ""


@dataclass(frozen=True, kw_only=True)
class Standard:
    """A standard that was used, with the certificate it held that day and the hash of that file."""

    tag: str
    description: str = ""
    serial: str = ""
    certificate: str = ""
    laboratory: str = ""
    calibrated_on: date | None = None
    due_on: date | None = None
    sha256: str = ""


@dataclass(frozen=True, kw_only=True)
class Condition:
    """An influence quantity. With `maximum`, it lay from `value` to that. Words may stand for a number."""

    name: str
    value: str
    unit: str = ""
    maximum: str = ""


@dataclass(frozen=True, kw_only=True)
class Signature:
    """Who authorised the certificate, when, and what they meant by it."""

    name: str
    signed_at: datetime
    meaning: str = "Approved"


@dataclass(frozen=True)
class LeftOut:
    """A function of the item that was not calibrated: all of it, or these ranges or members."""

    function: str
    ranges: Sequence[str] = ()
    members: Sequence[str] = ()

    def __str__(self) -> str:
        parts = [
            f"{noun}{'s' * (len(names) > 1)} {', '.join(names)}"
            for noun, names in (("range", self.ranges), ("member", self.members))
            if names
        ]
        return ", ".join(filter(None, [self.function, *parts]))


@dataclass(frozen=True)
class WithdrawnMember:
    """A member of the set that was out of use."""

    name: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class CertificateContent:
    """Everything on one certificate. Leave `due_on` out unless the lab or the customer chose to show it.

    `rule` describes the decision rule in words. `prior` says where the in-tolerance probability came
    from; if empty, it is worded from the points' own `itp` and `prior_source`.
    `has_capabilities` matters only without points, since each point says whether one covers it.
    """

    number: str
    laboratory: Party
    instrument: Item
    calibrated_on: date
    issued_on: date
    as_found: Sequence[Mapping[str, Any]] = ()
    as_left: Sequence[Mapping[str, Any]] = ()
    verdict: str = ""
    customer: Party | None = None
    received_on: date | None = None
    started_on: date | None = None
    due_on: date | None = None
    replaces: str = ""
    replacement_reason: str = ""
    place: str = ""
    method: str = ""
    adjustment: str = ""
    conditions: Sequence[Condition] = ()
    standards: Sequence[Standard] = ()
    traceability: str = ""
    rule: str = ""
    prior: str = ""
    performed_by: str = ""
    signature: Signature | None = None
    seal: str = ""
    remarks: str = ""
    as_found_details: Details = field(default_factory=Details)
    as_left_details: Details = field(default_factory=Details)
    left_out: Sequence[LeftOut] = ()
    withdrawn_members: Sequence[WithdrawnMember] = ()
    has_capabilities: bool = False

    def __post_init__(self) -> None:
        required = {
            "number": self.number,
            "laboratory.name": self.laboratory.name,
            "instrument.tag": self.instrument.tag,
        }
        for name, value in required.items():
            if not writable(value):
                raise InputError(f"A certificate needs its {name.replace('.', ' ')}.", field=name)
        if not (self.points or self.as_found_details.inspections or self.as_left_details.inspections):
            raise InputError("A certificate needs points or inspections.", field="as_left")
        if self.verdict:
            check_verdict(self.verdict)

    @property
    def points(self) -> list[Mapping[str, Any]]:
        return [*self.as_found, *self.as_left]

    def phases(self) -> list[Phase]:
        """The results as found and as left, in that order. A phase with none is left out."""
        phases = []
        for name, title, points, details in (
            ("as_found", "As found", self.as_found, self.as_found_details),
            ("as_left", "As left", self.as_left, self.as_left_details),
        ):
            read = []
            for index, point in enumerate(points):
                with in_field(name, index):
                    read.append(ResultPoint.from_mapping(point))
            if read or details.inspections:
                phases.append(Phase.of(title, read, details))
        final = phases[-1].verdict
        if self.verdict and VERDICTS.index(self.verdict) < VERDICTS.index(final):
            message = f"The verdict {self.verdict} is better than a final result's, {final}."
            raise InputError(message, field="verdict")
        return phases

    @property
    def applies_scope(self) -> bool:
        """Whether the lab had entered capabilities, so that each result is inside them or outside."""
        return self.has_capabilities or any(point.get("in_scope") is not None for point in self.points)

    @property
    def is_outside_scope(self) -> bool:
        return self.applies_scope and not any(point.get("in_scope") for point in self.points)

    @property
    def issuer(self) -> Party:
        """The lab as it is printed: without its accreditation, where no result is inside that."""
        return replace(self.laboratory, accreditation="") if self.is_outside_scope else self.laboratory

    def scope_statement(self) -> str:
        """Which results are outside the accreditation. Empty if none is."""
        if self.is_outside_scope:
            return "No capability of the laboratory covers these results, so no accreditation is claimed."
        uncovered = any(point.get("in_scope") is False for point in self.points)
        inspected = self.as_found_details.inspections or self.as_left_details.inspections
        if not (uncovered or (self.applies_scope and inspected)):
            return ""
        which = "the" if self.laboratory.accreditation else "any"
        return (
            f"Results marked {OUTSIDE_SCOPE} are outside {which} accreditation: "
            "no capability of the laboratory covers them."
        )

    def reservations(self) -> dict[str, str]:
        """All that limits what the verdict means, by heading."""
        phases = self.phases()

        def by_phase(name: str) -> str:
            return "\n".join(
                f"{phase.title}: {sentence}" if len(phases) > 1 else sentence
                for phase in phases
                for sentence in getattr(phase.details, name)
            )

        texts = {
            "Deviations": by_phase("deviations"),
            "Warnings": by_phase("warnings"),
            "Not calibrated": "; ".join(map(str, self.left_out)),
            "Withdrawn": "\n".join(f"{one.name}: {one.reason}" for one in self.withdrawn_members),
            "Scope": self.scope_statement(),
        }
        return {heading: text for heading, text in texts.items() if text}

    def rule_statement(self) -> str:
        """The decision rule, which says nothing of inspections."""
        return self.rule if self.points else ""

    def traceability_statement(self) -> str:
        """The lab's own statement of traceability, which is never claimed on its behalf."""
        if self.traceability or self.standards:
            return self.traceability
        return "No standard was named for this calibration, so no metrological traceability is claimed."

    def risk_statement(self) -> str:
        """The largest risk of a false accept at any point, and the prior that it rests on."""
        points = [point for point in self.points if point.get("verdict") != Verdict.NOT_JUDGED]
        if not points:
            return ""
        risks = [point["pfa"] for point in points if point.get("pfa") is not None]
        sentences = []
        if risks:
            sentences.append(
                f"The probability of a false accept (PFA) under this rule is at most {percent(max(risks))} % "
                "at any point for which it is stated."
            )
        if len(risks) < len(points):
            sentences.append("A point without a PFA has only its specific risk, 1 − conformance probability.")
        return " ".join([*sentences, self.prior or _prior_statement(points)]).strip()


def percent(probability: float) -> str:
    """A risk in per cent, rounded up to two decimals so that it is never understated.

    >>> percent(0.01234), percent(0.02), percent(1e-9)
    ('1.24', '2.00', '0.01')
    """
    hundredths = -(-round(probability * 1e13) // 10**9)
    return f"{max(hundredths, 1) / 100:.2f}"


def _prior_statement(points: Sequence[Mapping[str, Any]]) -> str:
    priors: dict[str, set[float]] = {}
    for point in points:
        if point.get("itp") is not None:
            priors.setdefault(str(point.get("prior_source") or "assumed"), set()).add(point["itp"])
    sentences = []
    for source, values in priors.items():
        span = " to ".join(f"{100 * value:.4g} %" for value in sorted({min(values), max(values)}))
        origin = "was assumed" if source == "assumed" else f"was used (source: {source})"
        sentences.append(f"An in-tolerance probability of {span} {origin}.")
    return " ".join(sentences)
