"""The calibration certificate as a PDF/A-3 with its DCC embedded."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from formats.certificates import (
    SCOPE_STATEMENT,
    UNCERTAINTY_STATEMENT,
    VERDICT_LABELS,
    CertificateContent,
    Condition,
    ResultPoint,
    Standard,
)
from formats.dcc import write_dcc
from formats.pdf.error_plot import error_plot
from formats.pdf.result_tables import result_table
from formats.pdf.typesetting import letterhead, stated, typeset

_PHASES = {"as_found": "As found", "as_left": "As left"}


def render_certificate(
    content: CertificateContent, *, rounding: str = "up", font_folder: Path | None = None, dcc: bytes = b""
) -> bytes:
    """Render the certificate as a PDF. It embeds exactly `dcc`, by default `write_dcc(content)`."""
    phases = content.phases()
    data = {
        "number": content.number,
        "laboratory": letterhead(content.laboratory),
        "amendment": _amendment(content),
        "item": _item_facts(content),
        "calibration": _calibration_facts(content),
        "outcomes": _outcomes(content, phases),
        "statements": _statements(content),
        "standards": [_standard_row(standard) for standard in content.standards],
        "traceability": content.traceability_statement(),
        "people": _people(content),
        "seal": content.seal,
        "scope": SCOPE_STATEMENT,
        "phases": [
            {"title": f"Results {_PHASES[phase].lower()}", "groups": _groups(points, rounding)}
            for phase, points in phases.items()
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


def _outcomes(content: CertificateContent, phases: dict[str, list[ResultPoint]]) -> list[dict[str, str]]:
    """A box for each phase, and one for the certificate's verdict if it is not simply the last of them."""
    outcomes = []
    for phase, points in phases.items():
        verdicts = [point.verdict for point in points]
        worst = max(verdicts, key=list(VERDICT_LABELS).index)
        detail = f"{verdicts.count('pass')} of {len(points)} point{'s' * (len(points) > 1)} passed"
        outcomes.append({"title": _PHASES[phase], "verdict": worst, "detail": detail})
    if content.verdict and content.verdict != outcomes[-1]["verdict"]:
        outcomes.append({"title": "Overall", "verdict": content.verdict, "detail": ""})
    return [outcome | {"label": VERDICT_LABELS[outcome["verdict"]]} for outcome in outcomes]


def _statements(content: CertificateContent) -> list[list[str]]:
    return stated(
        {
            "Method": content.method,
            "Adjustment": content.adjustment,
            "Decision rule": content.rule,
            "Risk": content.risk_statement(),
            "Uncertainty": UNCERTAINTY_STATEMENT,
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


def _groups(points: Sequence[ResultPoint], rounding: str) -> list[dict[str, Any]]:
    """A table and a plot for each function and unit. Points keep their numbers from the check."""
    groups: dict[tuple[str, str], list[tuple[int, ResultPoint]]] = {}
    for number, point in enumerate(points, start=1):
        groups.setdefault((point.function, point.unit), []).append((number, point))
    return [
        {"title": function, "table": result_table(members, rounding=rounding), "plot": error_plot(members)}
        for (function, _), members in groups.items()
    ]
