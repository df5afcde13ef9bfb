"""A recall as a report: a PDF for the file, and a spreadsheet of any length."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.db.models import QuerySet

from calibration.models import LabSettings
from core.documents import Document
from core.errors import Conflict
from core.moments import moment_text
from decisions.models.recalls import Recall, RecallItem
from decisions.services.certificates.files import font_folder
from decisions.services.points.decided import points_of
from formats import exports
from formats.certificates import Party
from formats.pdf.report import Section, Table, render_report

MEDIA_TYPES = {"pdf": "application/pdf", **exports.MEDIA_TYPES}
HEADINGS = (
    *("Instrument", "Check or use", "When", "Level", "As issued", "Now", "Conformance"),
    *("With drift", "Owner", "Disposition", "Through"),
)
_MAX_NAMED = 5
METHOD = (
    "Each result was decided again with its original rule and uncertainty, after correcting it by the "
    "standard's error as now found. 'Now' assumes that error throughout, and 'with drift' that it grew "
    "linearly. 'Unknown' means that the error was not measured there. A percentage is the probability "
    "that the instrument conformed. The original decisions stay as issued."
)


def ranked_items() -> QuerySet[RecallItem]:
    """The items that have been decided, worst first, with what a list shows of them."""
    decided = RecallItem.objects.filter(rank__isnull=False)
    return (
        decided.select_related("instrument", "use", "disposition__created_by")
        .defer("disposition__item_ids")
        .order_by("rank", "pk")
    )


def recall_facts(recall: Recall) -> dict[str, object]:
    closed = recall.closed_at and f"{moment_text(recall.closed_at)}, {recall.closed_by or 'automatically'}"
    return {
        "Cause": recall.get_cause_display(),
        "Found": moment_text(recall.found_at),
        "Last known good": moment_text(recall.since) if recall.since else "Never",
        "Status": recall.get_status_display(),
        "Closed": closed,
        "Reason": recall.close_reason,
    }


def recall_report(recall: Recall, form: str) -> Document:
    """The recall's report as a document. `form` is a key of `MEDIA_TYPES`."""
    if recall.computed_at is None:
        raise Conflict(f"{recall} has not been computed yet.", code="computing")
    content = (
        _pdf(recall)
        if form == "pdf"
        else exports.export_bytes(form, HEADINGS, _rows(recall), title=str(recall))
    )
    return Document(name=f"recall-{recall.pk}.{form}", media_type=MEDIA_TYPES[form], content=content)


def probability_text(probability: float | None) -> str:
    return "" if probability is None else f"{100 * probability:.1f} %"


def parts_in_doubt(point: Mapping[str, Any], *, shifted_only: bool = False) -> list[str]:
    """The δ of each member of a point's stack and of its output, in words."""
    parts = [
        (f"{one['member']} of {one['standard']}", one["delta"], point["unit"])
        for one in point.get("members", ())
    ]
    if "output_delta" in point:
        parts.append(
            (f"Output at {point['marked']} {point['unit']}", point["output_delta"], point["output_unit"])
        )
    return [
        f"{name}: δ unknown" if delta is None else f"{name}: δ = {float(delta):+.6g} {unit}"
        for name, delta, unit in parts
        if not shifted_only or delta is None or float(delta)
    ]


def relied_through(item: RecallItem) -> str:
    """The members and outputs through which the error reached the item. Empty for any other standard."""
    parts = list(
        dict.fromkeys(part for one in item.points for part in parts_in_doubt(one, shifted_only=True))
    )
    more = [f"and {len(parts) - _MAX_NAMED} more"] if parts[_MAX_NAMED:] else []
    return "; ".join(parts[:_MAX_NAMED] + more)


def _rows(recall: Recall) -> Iterator[list[object]]:
    for item in ranked_items().filter(recall=recall).iterator(chunk_size=200):
        disposition = item.disposition
        yield [
            item.instrument.tag,
            str(item),
            moment_text(item.at),
            item.depth,
            item.get_verdict_was_display(),
            item.get_verdict_now_display(),
            probability_text(item.conformance_probability),
            item.get_verdict_with_drift_display(),
            " ".join(filter(None, (item.owner, item.owner_email))),
            f"{disposition} ({disposition.created_by or 'system'}). {disposition.note}"
            if disposition
            else "",
            relied_through(item),
        ]


def _pdf(recall: Recall) -> bytes:
    lab, decision = LabSettings.current(), recall.decision
    found = [
        [one.key.describe(), "OL" if one.is_overload else f"{one.error} {one.unit}", one.verdict]
        for one in points_of(decision)
    ]
    counts = {
        name.capitalize(): recall.counts[name] for name in ("checks", "uses", *RecallItem.Impact.values)
    }
    sections = [
        Section(
            f"As found in check {decision.calibration_check_id}",
            table=Table(("Point", "Error", "Verdict"), found),
        ),
        Section("What relied on it", text=METHOD, facts=counts, table=Table(HEADINGS, list(_rows(recall)))),
    ]
    logo = bytes(lab.logo.content) if lab.logo else b""
    return render_report(
        f"Recall of {recall.instrument}",
        recall_facts(recall),
        sections,
        laboratory=Party(name=lab.name, address=lab.address, logo=logo),
        reference=str(recall),
        landscape=True,
        font_folder=font_folder(),
    )
