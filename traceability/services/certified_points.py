"""What a certificate keeps of each point, for the checks that will rest on it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from metrology.point_keys import PointKey
from traceability.models import Certificate


@dataclass(frozen=True, slots=True)
class CertifiedPoint:
    """One result on a certificate. Measured values are exact decimal text in the key's unit."""

    key: PointKey
    reading: str
    error: str | None
    uncertainty: str
    k: float
    standard_uncertainty: str

    @classmethod
    def from_mapping(cls, stored: Mapping[str, Any]) -> Self:
        figures = ("reading", "error", "uncertainty", "k", "standard_uncertainty")
        return cls(PointKey.from_mapping(stored), *(stored[name] for name in figures))

    def to_mapping(self) -> dict[str, Any]:
        return self.key.to_mapping() | {
            "reading": self.reading,
            "error": self.error,
            "uncertainty": self.uncertainty,
            "k": self.k,
            "standard_uncertainty": self.standard_uncertainty,
        }


def certified_points(certificate: Certificate) -> list[CertifiedPoint]:
    return [CertifiedPoint.from_mapping(stored) for stored in certificate.points]
