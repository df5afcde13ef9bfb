"""The verdicts that a point or a check can have."""

from collections.abc import Iterable
from enum import StrEnum

from metrology.errors import InputError


class Verdict(StrEnum):
    """From best to worst."""

    PASS = "pass"
    NOT_JUDGED = "not_judged"
    CONDITIONAL_PASS = "conditional_pass"
    CONDITIONAL_FAIL = "conditional_fail"
    FAIL = "fail"
    INVALID = "invalid"

    @property
    def label(self) -> str:
        return self.value.replace("_", " ").capitalize()


VERDICTS = tuple(verdict.value for verdict in Verdict)
VERDICT_CHOICES = [(verdict.value, verdict.label) for verdict in Verdict]
PASSED = (Verdict.PASS, Verdict.NOT_JUDGED)
"""The verdicts that can release an instrument."""
FAILED = (Verdict.CONDITIONAL_FAIL, Verdict.FAIL)


def worst_verdict(verdicts: Iterable[str]) -> str:
    """A check's verdict is its worst point's.

    >>> worst_verdict(["pass", "conditional_fail", "conditional_pass"])
    'conditional_fail'
    """
    distinct = set(verdicts)
    if not distinct:
        raise InputError("There is no point to decide.", field="points")
    return max(distinct, key=VERDICTS.index)
