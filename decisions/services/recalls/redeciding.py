"""Deciding a batch of a recall's items again, each with its original engine, rule and uncertainty."""

import json
from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from decisions.models.recalls import UNKNOWN, Recall, RecallItem
from decisions.models.uses import Use
from decisions.services.points.decided import criteria_of, inspections_of
from decisions.services.recalls.correcting import Corrected, correct_check, use_delta
from decisions.services.recalls.curves import Curve
from decisions.services.recalls.shifts import NO_SHIFT, WITH_DECISION, Shift, Suspects
from metrology.deciding import PointResult
from metrology.engines import Engine, engine_of
from metrology.numbers import decimal_text
from metrology.points import Point
from metrology.risk.exact import within
from metrology.rules import Rule
from metrology.verdicts import FAILED, VERDICTS, Verdict, worst_verdict

OUTCOMES = (
    ("verdict_now", "conformance_probability"),
    ("verdict_with_drift", "conformance_probability_with_drift"),
)
Impact = RecallItem.Impact
Entry = dict[str, Any]


def redecide(recall: Recall, root: Curve, ids: Sequence[int]) -> list[RecallItem]:
    """The items with their new verdicts, not yet stored. A check must come before what rested on it."""
    found = RecallItem.objects.select_related("use", *WITH_DECISION).in_bulk(ids)
    items = [found[pk] for pk in ids if pk in found]
    suspects = Suspects(recall, root, {pk for item in items for pk in _relied_on(item)})
    waiting: dict[tuple[str, str], list[tuple[Entry, list[Point]]]] = defaultdict(list)
    for item in items:
        if item.use:
            item.points = [_use_entry(item.use, use_delta(item.use, suspects))]
        elif check := item.calibration_check:
            corrected = correct_check(check, suspects)
            item.points = [one.to_mapping() for one in corrected]
            decided_by = check.decision.engine_version, json.dumps(check.decision.rule)
            for entry, one in zip(item.points, corrected, strict=True):
                entry |= _as_issued(
                    one.decided.result, known=one.change is not None and not _is_unjudged(one)
                )
                if one.change and any(one.change) and not _is_unjudged(one):
                    waiting[decided_by].append((entry, one.points()))
            suspects.add(item)
    for (version, rule), pairs in waiting.items():
        _decide(engine_of(version), Rule.from_mapping(json.loads(rule)), pairs)
    for item in items:
        _summarise(item)
    return items


def _relied_on(item: RecallItem) -> list[int]:
    check = item.calibration_check
    return [one["id"] for one in check.decision.standards] if check else [item.instrument_id]


def _is_unjudged(point: Corrected) -> bool:
    """Whether a value changes that was given with no verdict. Only its user can say what that means."""
    return point.decided.verdict == Verdict.NOT_JUDGED and point.change != NO_SHIFT


def _as_issued(result: PointResult, *, known: bool) -> Entry:
    entry: Entry = {"verdict_was": result.verdict}
    for verdict, probability in OUTCOMES:
        entry[verdict] = result.verdict if known else UNKNOWN
        entry[probability] = result.conformance_probability if known else None
    return entry


def _decide(engine: Engine, rule: Rule, pairs: Sequence[tuple[Entry, list[Point]]]) -> None:
    results = iter(engine((point for _, points in pairs for point in points), rule))
    for entry, _ in pairs:
        for (verdict, probability), result in zip(OUTCOMES, results, strict=False):
            entry[verdict], entry[probability] = result.verdict, result.conformance_probability


def _use_entry(use: Use, delta: Shift | None) -> Entry:
    """A use's value and verdict, as they were and as they are now.

    A use states no uncertainty or rule, so its value is simply compared with its limits.
    """
    value = Fraction(use.reading) + Fraction(use.correction or 0) if use.reading else None
    now, with_drift = (None, None) if value is None or delta is None else (value + one for one in delta)
    return {
        "function": use.function,
        "unit": use.unit,
        "relied": True,
        "delta": delta and decimal_text(delta.full),
        "value_was": None if value is None else decimal_text(value),
        "value_now": None if now is None else decimal_text(now),
        "verdict_was": _use_verdict(use, value),
        "verdict_now": _use_verdict(use, now),
        "verdict_with_drift": _use_verdict(use, with_drift),
    }


def _use_verdict(use: Use, value: Fraction | None) -> str:
    if value is None or not (use.lower or use.upper):
        return UNKNOWN
    lower, upper = (Fraction(limit) if limit else None for limit in (use.lower, use.upper))
    return (Verdict.PASS if within(value, lower, upper) else Verdict.FAIL).value


def _summarise(item: RecallItem) -> None:
    others = _other_verdicts(item)
    item.verdict_was = _worst([*(point["verdict_was"] for point in item.points), *others])
    # An inspection made with a gauge in doubt cannot be decided again.
    others += [] if item.points else [UNKNOWN]
    for verdict, probability in OUTCOMES:
        setattr(item, verdict, _worst([*(point[verdict] for point in item.points), *others]))
        known = [point[probability] for point in item.points if point.get(probability) is not None]
        setattr(item, probability, None if getattr(item, verdict) == UNKNOWN else min(known, default=None))
    item.impact = _impact(item)
    item.rank = _rank(item)


def _other_verdicts(item: RecallItem) -> list[str]:
    """Those of a check's inspections and criteria, which stay as issued."""
    if item.calibration_check is None:
        return []
    decision = item.calibration_check.decision
    verdicts = [one.verdict for one in inspections_of(decision)] + [
        one.verdict for one in criteria_of(decision)
    ]
    return list(filter(None, verdicts))


def _worst(verdicts: Sequence[str]) -> str:
    """The worst of the verdicts. One unknown point leaves the whole unknown, unless another fails anyway."""
    known = [verdict for verdict in verdicts if verdict != UNKNOWN]
    worst = worst_verdict(known) if known else UNKNOWN
    return worst if len(known) == len(verdicts) or worst in FAILED else UNKNOWN


def _impact(item: RecallItem) -> str:
    if item.verdict_now == UNKNOWN:
        return Impact.UNKNOWN
    change = VERDICTS.index(item.verdict_now) - VERDICTS.index(item.verdict_was)
    if change > 0:
        return Impact.WORSE
    if any(point["verdict_now"] == UNKNOWN for point in item.points):
        return Impact.UNKNOWN
    return Impact.BETTER if change else Impact.UNCHANGED


def _rank(item: RecallItem) -> float:
    """The item's place in the recall's list.

    Worse verdicts come first, then unknown ones, then the rest. Within each, the least likely to conform
    leads.
    """
    group = {Impact.WORSE.value: 0, Impact.UNKNOWN.value: 2}.get(item.impact, 4)
    probability = item.conformance_probability
    return group + (float(item.verdict_now == Verdict.PASS) if probability is None else probability)
