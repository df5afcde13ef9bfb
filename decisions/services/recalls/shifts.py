"""δ: the true value, as now found, minus the value that was taken from an instrument."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, Protocol

from core.moments import INSTANT
from decisions.models import Decision
from decisions.models.recalls import Recall, RecallItem
from decisions.services.points.decided import points_of
from decisions.services.recalls.curves import Curve
from decisions.services.recalls.findings import curve_of
from decisions.services.recalls.listing import current_items
from metrology.point_keys import PointKey

WITH_DECISION = ("calibration_check__decision__instrument__model", "calibration_check__decision__diagram")


class Shift(NamedTuple):
    """Two estimates of δ: assuming the full δ throughout, and assuming that it grew linearly."""

    full: Fraction
    with_drift: Fraction

    def plus(self, other: "Shift") -> "Shift":
        return Shift(self.full + other.full, self.with_drift + other.with_drift)

    def times(self, sign: int) -> "Shift":
        return Shift(sign * self.full, sign * self.with_drift)


NO_SHIFT = Shift(Fraction(0), Fraction(0))


class Suspect(Protocol):
    """An instrument, for a time in which it is in doubt."""

    def covers(self, at: datetime) -> bool: ...

    def delta(self, key: PointKey, applied: Fraction, at: datetime, *, shown: bool = False) -> Shift | None:
        """The δ at this point and time, given the correction that was `applied`. None if it is unknown."""


@dataclass(frozen=True)
class Recalled:
    """The instrument that was found wrong."""

    recall: Recall
    curve: Curve

    def covers(self, at: datetime) -> bool:
        return (self.recall.since or at) <= at <= (self.recall.until or at)

    def delta(self, key: PointKey, applied: Fraction, at: datetime, *, shown: bool = False) -> Shift | None:
        true = self.curve.near(key) if shown else self.curve.at(key)
        return None if true is None else Shift(true - applied, (true - applied) * self._share(at))

    def _share(self, at: datetime) -> Fraction:
        since, found_at = self.recall.since, self.recall.found_at
        if since is None or at >= found_at:
            return Fraction(1)
        return Fraction((at - since) // INSTANT, (found_at - since) // INSTANT)


@dataclass(frozen=True)
class Affected:
    """An instrument whose own calibration is an item of the recall."""

    item: RecallItem
    decision: Decision

    def covers(self, at: datetime) -> bool:
        item = self.item
        return item.at <= at and (item.held_until is None or at < item.held_until)

    def delta(self, key: PointKey, applied: Fraction, at: datetime, *, shown: bool = False) -> Shift | None:
        full, with_drift = (curve.near(key) if shown else curve.at(key) for curve in self._curves)
        return None if full is None or with_drift is None else Shift(full - applied, with_drift - applied)

    @cached_property
    def _curves(self) -> list[Curve]:
        indicates = self.decision.instrument.model.indicates
        signs = [point.error_sign(indicates=indicates) for point in points_of(self.decision)]
        pairs = list(zip(signs, self.item.points, strict=True))
        return [
            curve_of(self.decision, (point[key] and sign * Fraction(point[key]) for sign, point in pairs))
            for key in ("error_now", "error_with_drift")
        ]


class Suspects:
    """The instruments in doubt that one batch of items relied on."""

    def __init__(self, recall: Recall, root: Curve, instrument_ids: Collection[int]) -> None:
        self._root = recall.instrument_id
        self._found: dict[int, list[Suspect]] = defaultdict(list, {self._root: [Recalled(recall, root)]})
        above = current_items(recall).filter(held=True, instrument__in=instrument_ids, rank__isnull=False)
        for item in above.select_related(*WITH_DECISION):
            self.add(item)

    def add(self, item: RecallItem) -> None:
        """Take in an item whose points are corrected. It takes the place of an earlier computation of it."""
        assert item.calibration_check is not None
        if item.held and item.instrument_id != self._root and any(point["relied"] for point in item.points):
            self._found[item.instrument_id].insert(0, Affected(item, item.calibration_check.decision))

    def at(self, instrument_id: int, at: datetime) -> Suspect | None:
        return next((one for one in self._found.get(instrument_id, ()) if one.covers(at)), None)
