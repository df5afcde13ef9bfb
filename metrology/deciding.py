"""Deciding test points under a rule: uncertainty, TURs, acceptance limits, risks and verdicts."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from metrology.coverage import coverage_factor, effective_degrees_of_freedom
from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text, optional_text
from metrology.points import Contribution, Point
from metrology.risk.assessment import Risks, Zone, assess, verdict_of
from metrology.risk.cases import Case, standard_tur
from metrology.risk.exact import as_float, computed_text, exact, within
from metrology.risk.methods import Method, percent_text
from metrology.risk.prior_reading import centred_sd, read_prior
from metrology.risk.priors import NormalPrior
from metrology.rules import Rule
from metrology.verdicts import VERDICTS, Verdict, worst_verdict

OVERLOAD = "OL"

_BATCH = 4096
_NOT_STATED: dict[str, Any] = {
    **dict.fromkeys(("acceptance_lower", "acceptance_upper", "guard_band", "pfa", "pfr", "conditional_pfa")),
    **dict.fromkeys(("conformance_probability", "specific_risk", "posterior_conformance_probability", "itp")),
    **dict.fromkeys(("acceptance_empty", "narrowed", "refused"), False),
    "tur_adequate": True,
    "verdict": Verdict.NOT_JUDGED.value,
}
_OVERLOADED: dict[str, Any] = {
    **dict.fromkeys(("error", "specific_risk", "posterior_conformance_probability")),
    "reading": OVERLOAD,
    "conformance_probability": 0.0,
    "in_tolerance": False,
    "verdict": Verdict.FAIL.value,
}


class PointResult(NamedTuple):
    """The decision on one point.

    Measured values are decimal text; probabilities and ratios are numbers. None means there is none.

    It is a named tuple because a frozen dataclass of this size is several times slower to make.
    """

    nominal: str
    reading: str
    """The mean. Where each reading is judged it is the worst, and for an overload `OL`."""
    error: str | None
    lower: str | None
    upper: str | None
    acceptance_lower: str | None
    acceptance_upper: str | None
    acceptance_empty: bool
    guard_band: str | None
    uncertainty: str
    standard_uncertainty: str
    k: float
    dof: float | None
    tur: float | None
    tur_standard: float | None
    pfa: float | None
    pfr: float | None
    conditional_pfa: float | None
    conformance_probability: float | None
    specific_risk: float | None
    posterior_conformance_probability: float | None
    itp: float | None
    verdict: str
    in_tolerance: bool
    narrowed: bool
    """The acceptance zone lies inside the tolerance and is smaller than it."""
    tur_adequate: bool
    refused: bool
    """A stepped rule accepts nothing at this TUR."""
    budget: list[dict[str, Any]]
    prior_source: str | None
    notes: list[str]

    def items(self) -> Iterator[tuple[str, Any]]:
        return zip(self._fields, self, strict=True)

    def to_mapping(self) -> dict[str, Any]:
        return dict(self.items())


class Summary(NamedTuple):
    """A check's verdict and the figures that lists show. A check without results has only the verdict."""

    verdict: str
    in_tolerance: bool | None = None
    least_tur: float | None = None
    tur_adequate: bool | None = None


class _Budget(NamedTuple):
    lines: list[Contribution]
    u: float
    dof: float
    k: float
    expanded: Fraction
    notes: list[str]


class _Prepared(NamedTuple):
    point: Point
    reading: Fraction
    budget: _Budget
    case: Case
    tur_standard: float | None
    ruling_tur: Fraction | None
    """The TUR by the rule's own definition."""
    method: Method | None
    prior_source: str | None
    prior_note: str
    has_rival: bool = False
    """The next entry is another reading of the same point, and the worse of the two counts."""


def decide_points(points: Iterable[Point], rule: Rule) -> list[PointResult]:
    """Decide every point. A refusal names the point by its index.

    >>> from metrology.points import StatedUncertainty
    >>> from metrology.rules import SHIPPED_RULES
    >>> limits, stated = (Fraction("4.8"), Fraction("5.2")), StatedUncertainty(Fraction("0.02"))
    >>> on_the_limit = Point(Fraction(5), (Fraction("5.2"),), *limits, stated)
    >>> [(result.tur, result.verdict) for result in decide_points([on_the_limit], SHIPPED_RULES["simple"])]
    [(10.0, 'pass')]
    """
    return list(decide_stream(points, rule))


def decide_stream(points: Iterable[Point], rule: Rule) -> Iterator[PointResult]:
    """Decide points a few thousand at a time, so that memory does not grow with their number."""
    numbered = enumerate(points)
    while chunk := list(islice(numbered, _BATCH)):
        batch = [entry for index, point in chunk for entry in _prepare_numbered(index, point, rule)]
        assessed = assess([entry.case for entry in batch], [entry.method for entry in batch])
        pairs = zip(batch, assessed, strict=True)
        for entry, found in pairs:
            result = _result(entry, *found, rule)
            if entry.has_rival:
                rival, found = next(pairs)
                result = max(result, _result(rival, *found, rule), key=_badness)
            yield result


def summarise(results: Sequence[PointResult], rule: Rule, other_verdicts: Collection[str] = ()) -> Summary:
    """What a check comes to as a whole. The `other_verdicts` are those of its inspections and criteria."""
    turs = [tur for result in results if (tur := getattr(result, rule.tur_definition)) is not None]
    return Summary(
        verdict=worst_verdict([*(result.verdict for result in results), *other_verdicts]),
        in_tolerance=all(result.in_tolerance for result in results) and Verdict.FAIL not in other_verdicts,
        least_tur=min(turs, default=None),
        tur_adequate=all(result.tur_adequate for result in results),
    )


def _prepare_numbered(index: int, point: Point, rule: Rule) -> list[_Prepared]:
    try:
        budget = _budget(point, rule)
        if point.overload:
            return [_prepare(point, point.nominal, budget, rule)]
        if point.judge == "mean":
            return [_prepare(point, point.mean_reading, budget, rule)]
        # The acceptance zone is one interval, so the worst reading is the highest or the lowest.
        highest, lowest = (_prepare(point, end(point.readings), budget, rule) for end in (max, min))
        return [highest._replace(has_rival=True), lowest]
    except InputError:
        with in_field("points", index):
            raise


def _badness(result: PointResult) -> tuple[int, bool, float, float]:
    rank, chance = VERDICTS.index(result.verdict), result.conformance_probability or 0.0
    return rank, not result.in_tolerance, -chance, abs(float(result.error or 0))


def _prepare(point: Point, reading: Fraction, budget: _Budget, rule: Rule) -> _Prepared:
    if not rule.judges:
        return _unjudged(point, reading, budget)
    # Few degrees of freedom widen U. The error is taken as wide as U says, so that risks are not understated.
    case = Case(point.lower, point.upper, budget.expanded, budget.u * max(1.0, budget.k / 2), reading)
    prior_source, prior_note = _set_prior(case, point, rule)
    standard_u = math.hypot(*[line.u for line in point.standard]) or budget.u
    tur_standard = standard_tur(case, standard_u, point.tolerance_k)
    ruling_tur = rule.ruling_tur(case.tur, tur_standard)
    method = _method(point, rule, ruling_tur)
    return _Prepared(point, reading, budget, case, tur_standard, ruling_tur, method, prior_source, prior_note)


def _unjudged(point: Point, reading: Fraction, budget: _Budget) -> _Prepared:
    """A point under a rule that states no conformity. Of its case, only the TUR is reported."""
    bounded = (point.lower, point.upper) != (None, None)
    case = Case(point.lower, point.upper if bounded else reading, budget.expanded, budget.u, reading)
    return _Prepared(point, reading, budget, case, None, None, None, None, "")


def _budget(point: Point, rule: Rule) -> _Budget:
    lines = point.checked_contributions(needs_limits=rule.judges)
    notes = []
    if point.stated is not None:
        u, dof = lines[0].u, lines[0].dof
        expanded, k = point.stated.at_95()
        if expanded is not point.stated.expanded:
            notes.append(f"The stated uncertainty (k = {point.stated.factor:.3g}) was restated at 95 %.")
    else:
        u = math.hypot(*(line.u for line in lines))
        dof = effective_degrees_of_freedom((line.u, line.dof) for line in lines)
        k = coverage_factor(dof)
        expanded = exact(k * u)
    if point.capability is not None and point.capability > expanded:
        floor = float(point.capability) / k
        lines.append(Contribution("Raised to the lab's capability", math.sqrt(max(floor**2 - u**2, 0.0))))
        u, expanded = floor, point.capability
        notes.append("The uncertainty was raised to the lab's stated capability (CMC).")
    return _Budget(lines, u, dof, k, expanded, notes)


def _set_prior(case: Case, point: Point, rule: Rule) -> tuple[str | None, str]:
    """Give the case its population. Returns where that came from, and what the reader should know."""
    if point.prior is not None:
        with in_field("prior"):
            case.prior = read_prior(point.prior, lower=point.lower, upper=point.upper, u=case.u)
        return str(point.prior.get("source") or "stated"), ""
    if case.tur is None:
        return None, "With one limit and no known population there is no TUR and no global risk."
    relative_sd, note = _assumption(rule.itp)
    case.prior = NormalPrior(0.0, relative_sd * case.reach)
    return "assumed", note


@lru_cache(maxsize=64)
def _assumption(itp: float) -> tuple[float, str]:
    return centred_sd(1.0, itp), f"An in-tolerance probability of {percent_text(itp)} was assumed."


def _method(point: Point, rule: Rule, tur: Fraction | None) -> Method | None:
    method = rule.band_at(tur)
    if method is None or not method.relative:
        return method
    lower, upper = (
        None if limit is None else point.nominal + limit for limit in (method.lower, method.upper)
    )
    return replace(method, lower=lower, upper=upper, relative=False)


def _result(entry: _Prepared, zone: Zone, risks: Risks, rule: Rule) -> PointResult:
    result = _judged(entry, zone, risks, rule)
    if not rule.judges:
        result = result._replace(**_NOT_STATED, notes=entry.budget.notes)
    return result._replace(**_OVERLOADED) if entry.point.overload else result


def _judged(entry: _Prepared, zone: Zone, risks: Risks, rule: Rule) -> PointResult:
    point, case, budget, reading = entry.point, entry.case, entry.budget, entry.reading
    refused = zone.bands.refused
    lower, upper = optional_text(point.lower), optional_text(point.upper)
    return PointResult(
        nominal=decimal_text(point.nominal),
        reading=decimal_text(reading),
        error=decimal_text(reading - point.nominal),
        lower=lower,
        upper=upper,
        acceptance_lower=lower if zone.lower is point.lower else optional_text(zone.lower),
        acceptance_upper=upper if zone.upper is point.upper else optional_text(zone.upper),
        acceptance_empty=zone.empty,
        guard_band=optional_text(zone.guard_band),
        uncertainty=decimal_text(budget.expanded),
        standard_uncertainty=computed_text(budget.u),
        k=budget.k,
        dof=None if budget.dof == math.inf else budget.dof,
        tur=None if case.tur is None else as_float(case.tur),
        tur_standard=entry.tur_standard,
        pfa=risks.pfa,
        pfr=risks.pfr,
        conditional_pfa=risks.conditional_pfa,
        conformance_probability=risks.conformance_probability,
        specific_risk=risks.specific_risk,
        posterior_conformance_probability=risks.posterior_conformance_probability,
        itp=risks.itp,
        verdict=verdict_of(reading, case, zone, rule.statement),
        in_tolerance=within(reading, point.lower, point.upper),
        narrowed=zone.narrowed,
        tur_adequate=not refused
        and (entry.ruling_tur is None or within(entry.ruling_tur, rule.least_tur, None)),
        refused=refused,
        budget=_budget_lines(budget.lines, budget.u),
        prior_source=entry.prior_source,
        notes=[note for note in (*budget.notes, entry.prior_note, zone.note) if note],
    )


def _budget_lines(lines: Sequence[Contribution], u: float) -> list[dict[str, Any]]:
    return [line.to_mapping() | {"share": (line.u / u) ** 2} for line in lines]
