"""The kinds of event, which are public: callers filter the feed and choose webhooks by them."""

from collections.abc import Iterable
from difflib import get_close_matches

from core.errors import Refusal

EVENT_KINDS = (
    "certificate.entered",
    "certificate.issued",
    "certificate.withdrawn",
    "check.decided",
    "check.flagged",
    "check.signed",
    "check.superseded",
    "diagram.updated",
    "excursion.recorded",
    "instrument.due_soon",
    "instrument.extended",
    "instrument.moved_earlier",
    "instrument.overdue",
    "instrument.status_changed",
    "interval_review.accepted",
    "interval_review.declined",
    "interval_review.proposed",
    "laboratory.accreditation_changed",
    "member.returned",
    "member.withdrawn",
    "notice.raised",
    "procedure.updated",
    "recall.cancelled",
    "recall.closed",
    "recall.computed",
    "recall.disposed",
    "recall.opened",
    "work_order.closed",
    "work_order.opened",
)


def refuse_unknown_kinds(kinds: Iterable[str], *, field: str) -> None:
    """Refuse unknown kinds of event, since whoever asked for a misspelt one would wait for ever."""
    for kind in kinds:
        if kind not in EVENT_KINDS:
            [nearest] = get_close_matches(kind[:100], EVENT_KINDS, n=1, cutoff=0)
            message = f"There is no event {kind[:100]!r}. Did you mean {nearest}?"
            raise Refusal(message, code="unknown_event", field=field)
