"""The refusals that every interval method shares."""

import math
from collections.abc import Iterable
from fractions import Fraction

from metrology.errors import InputError

DAYS_A_YEAR = 365.25
SHORTEST_DAYS = 0.001
LONGEST_DAYS = 100 * DAYS_A_YEAR
MAX_CALIBRATIONS = 10**9
LARGEST_VALUE = 1e100
# A fitted curve says nothing beyond this multiple of the longest time observed.
HORIZON = 10


class EvidenceError(InputError):
    """The data are well formed, but no interval follows from them."""

    def __init__(self, message: str, *, field: str = "") -> None:
        super().__init__(message, code="too_little_evidence", field=field)


def require_probability(value: float, field: str) -> None:
    if not 0 < value < 1:
        raise InputError(f"The {field} must be above 0 and below 1, such as 0.9.", field=field)


def require_days(value: float, field: str) -> None:
    if not SHORTEST_DAYS <= value <= LONGEST_DAYS:
        raise InputError(f"A time must be above 0 days and at most 100 years, not {value:g}.", field=field)


def require_counts(passes: int, calibrations: int, position: str = "") -> None:
    if not 0 <= calibrations <= MAX_CALIBRATIONS:
        message = f"The number of calibrations must be from 0 to {MAX_CALIBRATIONS:,}."
        raise InputError(message, field=f"calibrations{position}")
    if not 0 <= passes <= calibrations:
        message = f"There cannot be {passes} passes in {calibrations} calibrations."
        raise InputError(message, field=f"passes{position}")


def require_finite(values: Iterable[float | Fraction | None], field: str) -> None:
    if any(value is not None and not -LARGEST_VALUE <= value <= LARGEST_VALUE for value in values):
        raise InputError(f"A value must be a finite number, at most {LARGEST_VALUE:g} in size.", field=field)


def require_uncertainty(value: float, field: str) -> None:
    require_finite([value], field)
    if value < 0:
        raise InputError("An uncertainty cannot be negative.", field=field)


def require_ordered(lower: float | Fraction | None, upper: float | Fraction | None) -> None:
    require_finite([lower], "lower")
    require_finite([upper], "upper")
    if lower is not None and upper is not None and lower >= upper:
        raise InputError("The lower limit must be below the upper limit.", field="lower")


def finite_or_none(value: float) -> float | None:
    """The number, or None if it is not finite, since JSON has no infinity."""
    return value if math.isfinite(value) else None
