"""What will lapse or widen before anyone might think of it. Nothing here writes."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from django.db.models import Count, Exists, F, Min, OuterRef, Q

from calibration.models import Instrument, Status
from calibration.services.due_dates import local_day
from decisions.models import CheckStandard
from metrology.intervals.wording import counted
from scheduling.models.reminders import Notice
from scheduling.services.schedule.bands import bands_of
from scheduling.services.schedule.causes import Outlook
from traceability.models import Certificate, Laboratory

_STILL_NEWS = timedelta(days=14)


def foresee(instruments: Sequence[Instrument], outlook: Outlook) -> list[Notice]:
    """The notices that these instruments call for today. They come with their diagrams."""
    active = {one.pk: one for one in instruments if one.status != Status.RETIRED}
    bands = (notice for one in active.values() for notice in _bands(one, outlook))
    return [*_standards(active, outlook), *_accreditations(active, outlook), *bands]


def _standards(instruments: dict[int, Instrument], outlook: Outlook) -> Iterator[Notice]:
    """Notices of standards that fall due before work that needs them.

    The work that needs a standard is the next calibration of what it last calibrated.
    """
    lapsing = {
        pk: one.due_on for pk, one in instruments.items() if one.due_on and one.due_on < outlook.notice_end
    }
    served = "calibration_check__instrument"
    needs = CheckStandard.objects.filter(
        Q(standard__due_on__lt=F(f"{served}__due_on")) | Q(standard__due_on__lt=outlook.today),
        standard__in=list(lapsing),
        calibration_check__performed_at=F(f"{served}__last_result_at"),
        calibration_check__instrument__due_on__lte=outlook.notice_end,
    )
    work = needs.values_list("standard").annotate(
        count=Count(served, distinct=True), first=Min(f"{served}__due_on")
    )
    for pk, count, first in work.order_by("standard"):
        message = (
            f"{instruments[pk]} is valid through {lapsing[pk]}. It is needed after that for "
            f"{counted(count, 'instrument')} last calibrated against it, the first due on {first}."
        )
        yield _notice(instruments[pk], Notice.Kind.STANDARD_LAPSES, lapsing[pk], message)


def _accreditations(instruments: dict[int, Instrument], outlook: Outlook) -> Iterator[Notice]:
    """Notices of accreditations that end.

    For a standard as soon as the end is in sight, and for any other instrument once its due date is.
    """
    ending = Q(laboratory__kind=Laboratory.Kind.ACCREDITED, laboratory__valid_until__lte=outlook.notice_end)
    certificates = Certificate.objects.filter(
        ending | Q(laboratory__withdrawn_on__lte=outlook.notice_end),
        Exists(CheckStandard.objects.filter(standard=OuterRef("instrument")))
        | ~Q(instrument__model__kind="instrument")
        | Q(instrument__due_on__lte=outlook.notice_end),
        instrument__in=list(instruments),
        calibrated_at=F("instrument__calibrated_at"),
    )
    for certificate in certificates.select_related("laboratory").defer("points").order_by("pk"):
        instrument, laboratory = instruments[certificate.instrument_id], certificate.laboratory
        if laboratory is None or instrument.due_on is None:
            continue
        withdrawn = laboratory.withdrawn_on and laboratory.withdrawn_on - timedelta(days=1)
        last_day = min(filter(None, (laboratory.valid_until, withdrawn)))
        if last_day < max(instrument.due_on, outlook.today):
            message = (
                f"{laboratory}, which last calibrated {instrument}, is accredited only through {last_day}, "
                f"and {instrument} is due on {instrument.due_on}. "
                "Enter the renewal, or choose another laboratory."
            )
            yield _notice(instrument, Notice.Kind.ACCREDITATION_LAPSES, last_day, message)


def _bands(instrument: Instrument, outlook: Outlook) -> Iterator[Notice]:
    """Notices of bands that widen with the time since calibration.

    A row of hours ends after every calibration, before anyone could act, so it gets no notice.
    """
    if instrument.status != Status.IN_SERVICE or instrument.calibrated_at is None:
        return
    bands = bands_of(instrument.effective_diagram, instrument.model)
    calibrated_on, due_on = local_day(instrument.calibrated_at), instrument.due_on or date.max
    for within in bands.widening_after:
        last_day = within.after(calibrated_on)
        near = outlook.today - _STILL_NEWS <= last_day <= outlook.lead_end
        if near and last_day < due_on and within.nominal_days > 1:
            message = (
                f"{instrument} keeps its band for {within} through {last_day}, and a wider one after that."
            )
            yield _notice(instrument, Notice.Kind.WIDER_BAND, last_day, message)
    if (
        bands.longest
        and (last_day := bands.longest.after(calibrated_on)) < due_on
        and last_day <= outlook.lead_end
    ):
        message = (
            f"The diagram of {instrument} holds for {bands.longest}, through {last_day}. "
            "After that it is unfit, though it is not yet due."
        )
        yield _notice(instrument, Notice.Kind.DIAGRAM_ENDS, last_day, message)


def _notice(instrument: Instrument, kind: str, last_day: date, message: str) -> Notice:
    return Notice(instrument=instrument, kind=kind, last_day=last_day, message=message)
