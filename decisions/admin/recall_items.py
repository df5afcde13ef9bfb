"""One item of a recall, point by point."""

from collections.abc import Mapping
from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from core.admin.components import badge, bullets, card, facts, joined, status_badge, table
from core.admin.records import ReadOnlyAdmin
from decisions.models.recalls import UNKNOWN, RecallItem
from decisions.services.recalls.reports import parts_in_doubt, probability_text
from metrology.point_keys import PointKey

CHECK_HEADINGS = ["Point", "Standard", "δ", "Error as issued", "Error now", "As issued", "Now", "With drift"]


def verdict_badge(verdict: str) -> str:
    return badge("Unknown", "warn") if verdict == UNKNOWN else status_badge(verdict)


def probability_cell(verdict: str, probability: float | None) -> str:
    return joined([verdict_badge(verdict), probability_text(probability)], " ")


@admin.register(RecallItem)
class RecallItemAdmin(ReadOnlyAdmin[RecallItem]):
    list_display = ["__str__", "recall", "instrument", "at", "verdict_was", "verdict_now", "disposition"]
    list_filter = ["impact"]
    list_select_related = ["recall", "instrument", "use", "disposition"]
    search_fields = ["instrument__tag", "use__reference"]
    ordering = ["-recall", "rank"]

    def heading(self, record: RecallItem) -> str:
        return f"{record} in recall {record.recall_id}"

    def sections(self, request: HttpRequest, record: RecallItem) -> list[Any]:
        disposition = record.disposition
        about = {
            "Recall": record.recall,
            "Instrument": record.instrument,
            "Original": record.use or record.calibration_check,
            "Level below the recalled instrument": record.depth,
            "Owner": joined([record.owner, record.owner_email], " "),
            "Taken out of service": record.taken_out_of_service,
            "Disposition": disposition and f"{disposition}, by {disposition.created_by}. {disposition.note}",
        }
        if record.use:
            return [
                card("", facts(about)),
                *(card("Its reading", facts(_use_facts(one))) for one in record.points),
            ]
        meaning = "δ is the standard's true value, as now found, minus the value that the check took from it."
        return [
            card("", facts(about)),
            card("Points", meaning, table(CHECK_HEADINGS, map(_row, record.points))),
        ]


def _size(point: Mapping[str, Any], key: str) -> str:
    return "Unknown" if point[key] is None else f"{float(point[key]):+.6g} {point['unit']}"


def _delta(point: Mapping[str, Any]) -> str:
    """The point's δ, and under it that of each member or of the output."""
    parts = parts_in_doubt(point)
    return joined([_size(point, "delta"), parts and bullets(parts)]) if point["relied"] else "Not in doubt"


def _row(point: Mapping[str, Any]) -> list[Any]:
    return [
        PointKey.from_mapping({**point, "nominal": point["marked"]}).describe(),
        point["standard"],
        _delta(point),
        _size(point, "error_was"),
        _size(point, "error_now"),
        verdict_badge(point["verdict_was"]),
        probability_cell(point["verdict_now"], point["conformance_probability"]),
        probability_cell(point["verdict_with_drift"], point["conformance_probability_with_drift"]),
    ]


def _use_facts(point: Mapping[str, Any]) -> dict[str, Any]:
    return {
        "Value as taken": point["value_was"] and f"{point['value_was']} {point['unit']}",
        "δ": _size(point, "delta"),
        "Value now": point["value_now"] and f"{point['value_now']} {point['unit']}",
        "As taken": verdict_badge(point["verdict_was"]),
        "Now": verdict_badge(point["verdict_now"]),
    }
