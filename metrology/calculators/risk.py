"""The risk calculator: acceptance limits, risks and the verdict for one set of limits and one uncertainty."""

from collections.abc import Mapping
from typing import Any

from metrology.coverage import coverage_factor
from metrology.errors import InputError, in_field
from metrology.numbers import decimal_text, optional_text
from metrology.risk.assessment import assess, verdict_of
from metrology.risk.cases import Case, check_limits, standard_tur
from metrology.risk.error_shapes import error_shape
from metrology.risk.exact import computed_text, exact, within
from metrology.risk.guard_bands import NEEDS_PRIOR
from metrology.risk.methods import Method
from metrology.risk.parameters import optional_number, positive, stated_keys
from metrology.risk.prior_reading import read_prior
from metrology.rules import Rule, shipped_rule
from metrology.stated_uncertainty import StatedUncertainty, read_coverage

_FIELDS = (
    *("lower", "upper", "reading", "bias", "prior", "rule", "tolerance_k"),
    *("u", "U", "k", "dof", "level", "distribution"),
)


def calculate(request: Mapping[str, Any]) -> dict[str, Any]:
    """Answer a request for risks. Those that need a population or a reading are null without one.

    >>> answer = calculate({"upper": -5.40, "u": 0.05, "reading": -5.47})  # JCGM 106, 7.3.3
    >>> round(answer["conformance_probability"], 2), answer["verdict"], answer["pfa"]
    (0.92, 'pass', None)
    """
    stated = stated_keys(request, _FIELDS)
    with in_field("rule"):
        rule = _rule(stated.get("rule", {}))
    uncertainty = _uncertainty(stated)
    case = _case(stated, uncertainty, rule)
    tolerance_k = float(positive(stated, "tolerance_k")) if "tolerance_k" in stated else None
    tur_standard = standard_tur(case, case.u, tolerance_k)
    method = rule.band_at(rule.ruling_tur(case.tur, tur_standard))
    _check_method(method, case)
    [(zone, risks)] = assess([case], [method], error_shape(uncertainty.distribution, uncertainty.dof))
    if zone.bands.out_of_reach:
        raise InputError(zone.note, code="out_of_reach", field="rule.target")
    reading = case.reading
    return {
        "tur": None if case.tur is None else float(case.tur),
        "tur_standard": tur_standard,
        "u": computed_text(case.u),
        "U": decimal_text(case.expanded),
        "k": float(case.expanded) / case.u,
        "acceptance_lower": optional_text(zone.lower),
        "acceptance_upper": optional_text(zone.upper),
        "acceptance_empty": zone.empty,
        "guard_band": optional_text(zone.guard_band),
        **risks._asdict(),
        "verdict": None if reading is None else verdict_of(reading, case, zone, rule.statement),
        "in_tolerance": None if reading is None else within(reading, case.lower, case.upper),
        "rule": rule.describe(),
        "notes": [zone.note] if zone.note else [],
    }


def _rule(stated: object) -> Rule:
    return shipped_rule(stated) if isinstance(stated, str) else Rule.from_mapping(stated)


def _uncertainty(stated: Mapping[str, Any]) -> StatedUncertainty:
    """Read the uncertainty.

    With u, k says how to expand it. With U, k says how it was expanded, as on a certificate.
    """
    if ("u" in stated) == ("U" in stated):
        raise InputError("Give either the standard uncertainty u or the expanded uncertainty U.", field="u")
    uncertainty = read_coverage(positive(stated, "U" if "U" in stated else "u"), stated)
    if "U" in stated:
        return uncertainty
    if "level" in stated:
        raise InputError("A level describes an expanded uncertainty U, not u.", field="level")
    k = uncertainty.k or coverage_factor(uncertainty.dof)
    return StatedUncertainty(
        uncertainty.expanded * exact(k), k, uncertainty.dof, 0.95, uncertainty.distribution
    )


def _case(stated: Mapping[str, Any], uncertainty: StatedUncertainty, rule: Rule) -> Case:
    lower, upper = optional_number(stated, "lower"), optional_number(stated, "upper")
    expanded, _ = uncertainty.at_95()
    check_limits(lower, upper, float(expanded))
    bias = float(optional_number(stated, "bias") or 0)
    case = Case(lower, upper, expanded, uncertainty.u, optional_number(stated, "reading"), bias)
    prior = stated.get("prior")
    if prior is None and isinstance(stated.get("rule"), Mapping) and stated["rule"].get("itp"):
        prior = {"itp": rule.itp}
    if prior is not None:
        with in_field("prior"):
            case.prior = read_prior(prior, lower=lower, upper=upper, u=case.u)
    return case


def _check_method(method: Method | None, case: Case) -> None:
    if method is None:
        return
    if method.name in NEEDS_PRIOR and case.prior is None:
        raise InputError(
            f'{method.name} needs a prior, such as {{"itp": 0.95}}.', code="required", field="prior"
        )
    if method.relative:
        raise InputError(
            "Relative acceptance limits need a nominal value, as in a check.", field="rule.relative"
        )
