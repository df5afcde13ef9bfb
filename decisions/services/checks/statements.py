"""What a check states, as the services that take one in are given it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import datetime
from typing import Any, Self

from django.utils import timezone

from calibration.models import DecisionRule, Instrument, Procedure
from decisions.models import Check


@dataclass(frozen=True, kw_only=True)
class CheckStatement:
    """All that the person who made a check says of it. Change one with `dataclasses.replace`.

    Each field is a field of `Check` with the same name. One added here is stored, kept in a draft and carried
    over to a superseding check with no other change.
    """

    instrument: Instrument
    performed_at: datetime = field(default_factory=timezone.now)
    phase: str = Check.Phase.AS_FOUND
    intermediate: bool = False
    standards: Sequence[Instrument] = ()
    rule: DecisionRule | None = None
    procedure: Procedure | None = None
    conditions: Mapping[str, Any] = field(default_factory=dict)
    points: Sequence[Mapping[str, Any]] = field(default_factory=list)
    inspections: Sequence[Mapping[str, Any]] = field(default_factory=list)
    criteria: Sequence[Mapping[str, Any]] = field(default_factory=list)
    performed_by: str = ""
    note: str = ""

    @classmethod
    def of(cls, check: Check) -> Self:
        """What the check states. One that is not stored has no standards yet."""
        standards = list(check.standards.all()) if check.pk else []
        return cls(standards=standards, **{name: getattr(check, name) for name in _COLUMNS})

    @property
    def distinct_standards(self) -> list[Instrument]:
        return list(dict.fromkeys(self.standards))

    def fill(self, check: Check) -> Check:
        """Make the check state this, all but the standards, which are rows. Nothing is stored."""
        for name in _COLUMNS:
            setattr(check, name, getattr(self, name))
        return check


_COLUMNS = tuple(one.name for one in fields(CheckStatement) if one.name != "standards")
