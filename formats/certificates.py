"""What a calibration certificate says, as plain records. The PDF and the DCC are both written from them."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from fractions import Fraction
from typing import Any, Self

from metrology.errors import InputError, in_field
from metrology.numbers import parse_number
from metrology.verdicts import Verdict

VERDICT_LABELS = {verdict.value: verdict.label for verdict in Verdict if verdict != Verdict.INVALID}


UNCERTAINTY_STATEMENT = (
    "The expanded uncertainty U is the combined standard uncertainty multiplied by the coverage factor k, "
    "evaluated according to JCGM 100 (GUM). It gives a coverage probability of approximately 95 %."
)
SCOPE_STATEMENT = (
    "The results relate only to the item calibrated, at the time and under the conditions stated. "
    "This certificate may be reproduced only in full, unless the laboratory approves otherwise in writing."
)

_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")


def writable(text: str) -> str:
    """The text without the control characters that neither XML nor PDF can hold."""
    return _UNWRITABLE.sub("", unicodedata.normalize("NFC", text)).strip()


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


@dataclass(frozen=True, kw_only=True)
class ResultPoint:
    """A decided point. Its limits apply to the reading."""

    function: str
    unit: str
    range: str
    label: str
    nominal: Fraction
    reading: Fraction
    error: Fraction
    uncertainty: Fraction
    k: float
    lower: Fraction | None
    upper: Fraction | None
    acceptance_lower: Fraction | None
    acceptance_upper: Fraction | None
    acceptance_empty: bool
    tur: float | None
    pfa: float | None
    conformance_probability: float | None
    verdict: str

    @classmethod
    def from_mapping(cls, point: Mapping[str, Any]) -> Self:
        """Read `PointResult.to_mapping()`, with `function`, `unit`, `range` and `label` beside it."""
        fields: dict[str, Any] = {"acceptance_empty": bool(point.get("acceptance_empty"))}
        for name in ("function", "unit", "range", "label", "verdict"):
            fields[name] = writable(str(point.get(name) or ""))
        for name in ("nominal", "reading", "error", "uncertainty", "k"):
            with in_field(name):
                fields[name] = parse_number(point.get(name))
        for name in ("lower", "upper", "acceptance_lower", "acceptance_upper"):
            with in_field(name):
                fields[name] = None if point.get(name) is None else parse_number(point[name])
        for name in ("tur", "pfa", "conformance_probability"):
            fields[name] = point.get(name)
        if fields["uncertainty"] <= 0 or fields["k"] < 1:
            raise InputError("A certified point needs an uncertainty above zero, and k of 1 or more.")
        _check_verdict(fields["verdict"])
        return cls(**{**fields, "k": float(fields["k"])})


@dataclass(frozen=True, kw_only=True)
class CertificateContent:
    """Everything on one certificate. Leave `due_on` out unless the lab or the customer chose to show it.

    `rule` describes the decision rule in words. `prior` says where the in-tolerance probability came
    from; if empty, it is worded from the points' own `itp` and `prior_source`.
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

    def __post_init__(self) -> None:
        required = {
            "number": self.number,
            "laboratory.name": self.laboratory.name,
            "instrument.tag": self.instrument.tag,
        }
        for field, value in required.items():
            if not writable(value):
                raise InputError(f"A certificate needs its {field.replace('.', ' ')}.", field=field)
        if not self.as_found and not self.as_left:
            raise InputError("A certificate needs as-found or as-left points.", field="as_left")
        if self.verdict:
            _check_verdict(self.verdict)

    def phases(self) -> dict[str, list[ResultPoint]]:
        """The points under `as_found` and `as_left`, in that order. A phase with none is left out."""
        phases: dict[str, list[ResultPoint]] = {}
        for phase, points in (("as_found", self.as_found), ("as_left", self.as_left)):
            for index, point in enumerate(points):
                with in_field(phase, index):
                    phases.setdefault(phase, []).append(ResultPoint.from_mapping(point))
        ranks = list(VERDICT_LABELS)
        for final in phases.get("as_left") or phases["as_found"]:
            if self.verdict and ranks.index(self.verdict) < ranks.index(final.verdict):
                message = f"The verdict {self.verdict} is better than a final point's, {final.verdict}."
                raise InputError(message, field="verdict")
        return phases

    def traceability_statement(self) -> str:
        """The lab's own statement of traceability, which is never claimed on its behalf."""
        if self.traceability or self.standards:
            return self.traceability
        return "No standard was named for this calibration, so no metrological traceability is claimed."

    def risk_statement(self) -> str:
        """The largest risk of a false accept at any point, and the prior that it rests on."""
        points = [*self.as_found, *self.as_left]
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


def _check_verdict(verdict: str) -> None:
    if verdict not in VERDICT_LABELS:
        raise InputError(f"The verdict {verdict!r} cannot be certified.", field="verdict")
