"""Approving the use of an instrument beyond its due date."""

from datetime import date, timedelta

from django.contrib.auth.models import User
from django.db import transaction

from calibration.models import Instrument, Status
from calibration.models.schedule import Extension
from calibration.services.due_dates import local_day
from calibration.services.status import record_due_dates
from core.errors import Conflict, Refusal
from core.roles import Permission, require
from core.services.events import record_event
from core.services.records import locked, store
from scheduling.services.schedule.bands import bands_of
from scheduling.services.schedule.causes import Outlook
from scheduling.services.schedule.orders import schedule_instruments


@transaction.atomic
def extend_due_date(*, instrument: Instrument, due_on: date, reason: str, by: User | None) -> Extension:
    """Approve the use of an instrument beyond its due date.

    The new date holds from now on: days on which the instrument was already overdue stay so.
    """
    require(by, Permission.MANAGE)
    if not reason.strip():
        raise Refusal("Say why the instrument can be trusted for longer.", code="required", field="reason")
    instrument, outlook = locked(instrument), Outlook.now()
    was = instrument.due_on
    if instrument.status != Status.IN_SERVICE or was is None:
        raise Conflict(f"Only an instrument in service with a due date can be extended, not {instrument}.")
    earlier = instrument.extensions.filter(calibrated_at=instrument.calibrated_at, due_on=was).last()
    original = earlier.original_due_on if earlier else was
    if due_on <= was:
        raise Refusal(f"The new date must be after the present due date, {was}.", field="due_on")
    if due_on < outlook.today:
        raise Refusal(f"{due_on} has already passed.", field="due_on")
    _refuse_more_than_double(instrument, original, due_on, outlook)
    extension = Extension(
        instrument=instrument,
        calibrated_at=instrument.calibrated_at,
        original_due_on=original,
        due_on=due_on,
        reason=reason,
        warning=_diagram_warning(instrument, due_on),
        approved_by=by,
    )
    store(extension, by=by)
    instrument.due_on = due_on
    record_due_dates([instrument], reason=f"The due date was extended from {was}: {reason}", by=by)
    data = {"tag": instrument.tag, "due_on": due_on, "was": was, "reason": reason}
    record_event("instrument.extended", instrument, data)
    schedule_instruments([instrument.pk], outlook)
    return extension


def _refuse_more_than_double(instrument: Instrument, original: date, due_on: date, outlook: Outlook) -> None:
    allowed = timedelta(days=outlook.lab.longest_interval_days)
    if instrument.calibrated_at:
        allowed = original - local_day(instrument.calibrated_at)
    if due_on - original > allowed:
        message = (
            f"Extensions at most double an interval, so the latest date is {original + allowed}. "
            "Beyond that, calibrate the instrument or change its interval."
        )
        raise Refusal(message, field="due_on")


def _diagram_warning(instrument: Instrument, due_on: date) -> str:
    longest = bands_of(instrument.effective_diagram, instrument.model).longest
    if longest is None or instrument.calibrated_at is None:
        return ""
    last_day = longest.after(local_day(instrument.calibrated_at))
    if last_day >= due_on:
        return ""
    return (
        f"The diagram of {instrument} holds for {longest}, until {last_day}. After that it is unfit in spite "
        "of the extension, unless it gets a row for a longer time."
    )
