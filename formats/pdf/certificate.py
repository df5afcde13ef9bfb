"""The calibration certificate as a PDF/A-3 with its DCC embedded."""

from pathlib import Path
from typing import Any

from formats.certificate_results import VERDICT_LABELS, Phase, ResultPoint
from formats.certificates import (
    SCOPE_STATEMENT,
    UNCERTAINTY_STATEMENT,
    CertificateContent,
    Condition,
    Standard,
)
from formats.dcc import write_dcc
from formats.pdf.detail_tables import phase_tables, point_tables
from formats.pdf.error_plot import error_plot
from formats.pdf.result_tables import result_table
from formats.pdf.typesetting import letterhead, stated, typeset
from metrology.verdicts import Verdict


def render_certificate(
    content: CertificateContent, *, rounding: str = "up", font_folder: Path | None = None, dcc: bytes = b""
) -> bytes:
    """Render the certificate as a PDF. It embeds exactly `dcc`, by default `write_dcc(content)`."""
    phases = content.phases()
    data = {
        "number": content.number,
        "laboratory": letterhead(content.issuer),
        "amendment": _amendment(content),
        "item": _item_facts(content),
        "calibration": _calibration_facts(content),
        "outcomes": _outcomes(content, phases),
        "reservations": stated(content.reservations()),
        "statements": _statements(content),
        "standards": [_standard_row(standard) for standard in content.standards],
        "traceability": content.traceability_statement(),
        "people": _people(content),
        "seal": content.seal,
        "scope": SCOPE_STATEMENT,
        "has_points": bool(content.points),
        "phases": [
            {
                "title": f"Results {phase.title.lower()}",
                "judges": any(point.is_judged for point in phase.points),
                "groups": _groups(phase, rounding),
                "tables": phase_tables(phase, applies_scope=content.applies_scope),
            }
            for phase in phases
        ],
    }
    dcc = dcc or write_dcc(content)
    return typeset("certificate", data, created_on=content.issued_on, font_folder=font_folder, attachment=dcc)


def _amendment(content: CertificateContent) -> str:
    if not content.replaces:
        return ""
    reason = f" Reason: {content.replacement_reason}" if content.replacement_reason else ""
    return f"This certificate replaces certificate {content.replaces}.{reason}"


def _item_facts(content: CertificateContent) -> list[list[str]]:
    item, customer = content.instrument, content.customer
    return stated(
        {
            "Asset tag": item.tag,
            "Description": item.description,
            "Manufacturer": item.manufacturer,
            "Model": item.model,
            "Serial number": item.serial,
            "Firmware": item.firmware,
            "Customer": "\n".join(filter(None, (customer.name, customer.address))) if customer else "",
        }
    )


def _calibration_facts(content: CertificateContent) -> list[list[str]]:
    period = " to ".join(
        map(str, sorted({content.started_on or content.calibrated_on, content.calibrated_on}))
    )
    dates = {
        "Received": content.received_on,
        "Calibrated": period,
        "Issued": content.issued_on,
        "Due": content.due_on,
        "Place": content.place or "At the laboratory",
    }
    return stated(dates) + [_condition(condition) for condition in content.conditions]


def _condition(condition: Condition) -> list[str]:
    name = condition.name.replace("_", " ")
    values = [f"{value} {condition.unit}".strip() for value in (condition.value, condition.maximum) if value]
    return [name[:1].upper() + name[1:], " to ".join(values)]


def _outcomes(content: CertificateContent, phases: list[Phase]) -> list[dict[str, str]]:
    """A box for each phase, and one for the certificate's verdict if it is not simply the last of them."""
    outcomes = [{"title": one.title, "verdict": one.verdict, "detail": _tally(one)} for one in phases]
    if content.verdict and content.verdict != outcomes[-1]["verdict"]:
        outcomes.append({"title": "Overall", "verdict": content.verdict, "detail": ""})
    return [outcome | {"label": VERDICT_LABELS[outcome["verdict"]]} for outcome in outcomes]


def _tally(phase: Phase) -> str:
    """How many results of each kind passed, such as "3 of 3 points, 0 of 1 inspection passed"."""
    details = phase.details
    kinds = {
        ("point", "points"): [point.verdict for point in phase.points if point.is_judged],
        ("criterion", "criteria"): [one.verdict for one in details.criteria if one.verdict],
        ("inspection", "inspections"): [one.verdict for one in details.inspections if one.verdict],
    }
    counts = [
        f"{verdicts.count(Verdict.PASS)} of {len(verdicts)} {nouns[len(verdicts) > 1]}"
        for nouns, verdicts in kinds.items()
        if verdicts
    ]
    is_judged = phase.verdict != Verdict.NOT_JUDGED
    tally = f"{', '.join(counts)} passed" if is_judged else "No statement of conformity"
    return f"{tally}, with deviations" if details.deviations else tally


def _statements(content: CertificateContent) -> list[list[str]]:
    return stated(
        {
            "Method": content.method,
            "Adjustment": content.adjustment,
            "Decision rule": content.rule_statement(),
            "Risk": content.risk_statement(),
            "Uncertainty": UNCERTAINTY_STATEMENT if content.points else "",
            "Remarks": content.remarks,
        }
    )


def _standard_row(standard: Standard) -> list[str]:
    serial = f"serial {standard.serial}" if standard.serial else ""
    return [
        standard.tag,
        ", ".join(filter(None, (standard.description, serial))),
        standard.certificate or "none",
        standard.laboratory,
        str(standard.calibrated_on or ""),
        str(standard.due_on or ""),
    ]


def _people(content: CertificateContent) -> list[dict[str, str]]:
    people = []
    if content.performed_by:
        people.append({"role": "Performed by", "name": content.performed_by, "detail": ""})
    if signature := content.signature:
        moment = signature.signed_at.isoformat(sep=" ", timespec="minutes")
        detail = f"Signed electronically, {moment}\n{signature.meaning}"
        people.append({"role": "Authorised by", "name": signature.name, "detail": detail})
    return people


def _groups(phase: Phase, rounding: str) -> list[dict[str, Any]]:
    """Tables and a plot for each function and unit. Points keep their numbers from the check."""
    groups: dict[tuple[str, str], list[tuple[int, ResultPoint]]] = {}
    for number, point in phase.numbered:
        groups.setdefault((point.function, point.unit), []).append((number, point))
    return [
        {
            "title": function,
            "plot": error_plot(points),
            "table": result_table(points, rounding=rounding),
            "tables": point_tables(points, rounding=rounding),
        }
        for (function, _), points in groups.items()
    ]
