"""A manager's answer to a proposed interval."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from calibration.models import Instrument
from calibration.services.device_models import save_model
from calibration.services.instruments import save_instrument
from core.errors import Conflict, Refusal
from core.roles import Permission, require
from core.services.events import record_event
from core.services.records import locked, store
from scheduling.models.interval_reviews import IntervalReview
from scheduling.services.intervals.reviews import event_data, interval_of


@transaction.atomic
def accept_proposal(*, review: IntervalReview, note: str = "", by: User | None) -> IntervalReview:
    """Set the proposed interval, which moves the due dates that follow from it."""
    review = _locked_proposal(review, by)
    subject = review.subject
    if (interval := str(interval_of(subject) or "none")) != review.current_interval:
        message = f"The interval of {subject} has changed to {interval} since this review. Review it again."
        raise Conflict(message, code="stale")
    if isinstance(subject, Instrument):
        save_instrument(record=subject, interval=review.proposed_interval, by=by)
    else:
        save_model(record=subject, interval=review.proposed_interval, reason=f"{review} was accepted.", by=by)
    return _answer(review, IntervalReview.Status.ACCEPTED, note=note, by=by)


@transaction.atomic
def decline_proposal(*, review: IntervalReview, note: str, by: User | None) -> IntervalReview:
    review = _locked_proposal(review, by)
    if not note.strip():
        raise Refusal("Say why, for the record.", code="required", field="note")
    return _answer(review, IntervalReview.Status.DECLINED, note=note, by=by)


def _locked_proposal(review: IntervalReview, by: User | None) -> IntervalReview:
    """Lock a proposal and read it afresh. Its subject is locked first, as reviewing does."""
    require(by, Permission.MANAGE)
    locked(review.subject)
    review = locked(review)
    if review.status != IntervalReview.Status.PROPOSED:
        raise Conflict(f"{review} is not an open proposal: {review.get_status_display().lower()}.")
    return review


def _answer(review: IntervalReview, status: str, *, note: str, by: User | None) -> IntervalReview:
    review.status, review.note = status, note
    review.decided_by, review.decided_at = by, timezone.now()
    store(review, by=by, reason=note)
    record_event(f"interval_review.{status}", review, event_data(review))
    return review
