"""What an issued certificate prints, gathered from its frozen facts and sealed decisions."""

from datetime import date
from typing import Any

from decisions.models import Check, Decision
from decisions.models.issued_certificates import IssuedCertificate
from decisions.services.points.decided import DecidedPoint, criteria_of, inspections_of, points_of
from formats.certificate_results import PRINTED_WARNINGS, Details
from formats.certificates import (
    CertificateContent,
    Condition,
    Item,
    LeftOut,
    Party,
    Signature,
    Standard,
    WithdrawnMember,
)
from metrology.methods.pipettes import CHECK_CONDITIONS
from metrology.numbers import decimal_text, optional_text
from metrology.ranges import parse_conditions


def content_of(issue: IssuedCertificate) -> CertificateContent:
    certificate, decision, facts = issue.certificate, issue.decision, issue.facts
    check = decision.calibration_check
    found, left = (issue.as_found, decision) if check.phase == Check.Phase.AS_LEFT else (decision, None)
    usual_units = CHECK_CONDITIONS if decision.figures and decision.figures["method"] == "pipette" else {}
    return CertificateContent(
        number=certificate.number,
        laboratory=Party(**facts["laboratory"], logo=bytes(issue.logo.content) if issue.logo else b""),
        instrument=Item(**facts["instrument"]),
        customer=Party(name=facts["customer"]) if facts["customer"] else None,
        calibrated_on=certificate.calibrated_on,
        started_on=date.fromisoformat(facts["started_on"]),
        issued_on=date.fromisoformat(facts["issued_on"]),
        due_on=certificate.due_on if facts["shows_due_date"] and decision.grant.released else None,
        as_found=[_point(point) for point in points_of(found)] if found else (),
        as_left=[_point(point) for point in points_of(left)] if left else (),
        as_found_details=_details(found) if found else Details(),
        as_left_details=_details(left) if left else Details(),
        left_out=[LeftOut(**one) for one in facts.get("left_out", ())],
        withdrawn_members=[WithdrawnMember(**one) for one in facts.get("withdrawn_members", ())],
        has_capabilities=facts.get("has_capabilities", False),
        verdict=decision.verdict,
        replaces=certificate.replaces.number if certificate.replaces else "",
        replacement_reason=certificate.remarks,
        conditions=[
            Condition(
                name=name, value=decimal_text(quantity.value), unit=quantity.unit or usual_units.get(name, "")
            )
            for name, quantity in parse_conditions(check.conditions).items()
        ],
        standards=[_standard(one) for one in facts["standards"]],
        performed_by=check.performed_by,
        signature=_signature(decision),
        seal=decision.seal,
        **{name: facts[name] for name in ("traceability", "method", "rule", "adjustment", "remarks")},
    )


def _point(point: DecidedPoint) -> dict[str, Any]:
    indications = [one.value for one in point.indications]
    return {
        **point.to_mapping(),
        "range": optional_text(point.key.range),
        "label": _label(point),
        "readings": point.point.readings,
        "output": point.output and point.output.to_mapping() | {"readings": indications},
    }


def _details(decision: Decision) -> Details:
    return Details(
        inspections=inspections_of(decision),
        criteria=criteria_of(decision),
        figures=decision.figures,
        deviations=[one["message"] for one in decision.deviations],
        warnings=[one["message"] for one in decision.warnings if one["code"] in PRINTED_WARNINGS],
    )


def _label(point: DecidedPoint) -> str:
    """What tells a point from another at the same value: its names, direction and own conditions."""
    names = dict.fromkeys([point.label.strip(), point.key.member])
    return ", ".join(filter(None, [*names, point.key.direction, *point.own_conditions]))


def _standard(facts: dict[str, Any]) -> Standard:
    days = {name: facts[name] and date.fromisoformat(facts[name]) for name in ("calibrated_on", "due_on")}
    return Standard(**{**facts, **days})


def _signature(decision: Decision) -> Signature | None:
    grant = decision.grant
    if grant.signed_at is None:
        return None
    return Signature(name=grant.signed_name, signed_at=grant.signed_at, meaning=grant.meaning)
