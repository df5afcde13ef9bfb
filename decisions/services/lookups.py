"""Finding a check's decision, and the checks and decisions that count as evidence."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from calibration.models import DeviceModel, Instrument, Procedure, Status
from core.errors import Conflict
from decisions.models import Check, Decision
from metrology.verdicts import Verdict


def decision_of(check: Check) -> Decision | None:
    return getattr(check, "decision", None)


def decided(check: Check) -> Decision:
    """The check's decision, for a use that needs one."""
    if decision := decision_of(check):
        return decision
    raise Conflict(
        f"{check} has no decision: it is {check.get_status_display().lower()}.", code="not_decided"
    )


def counted_checks() -> QuerySet[Check]:
    """The checks that count: decided, valid and not superseded."""
    return Check.objects.filter(decision__isnull=False, superseded_by=None).exclude(
        decision__verdict=Verdict.INVALID
    )


def counted_decisions() -> QuerySet[Decision]:
    """The decisions that are evidence: valid, and not corrected by a later decision."""
    corrections = Check.objects.filter(
        supersedes__isnull=False, supersedes=OuterRef("calibration_check"), decision__isnull=False
    )
    return Decision.objects.filter(~Exists(corrections)).exclude(verdict=Verdict.INVALID)


def as_found_decisions() -> QuerySet[Decision]:
    return counted_decisions().filter(as_found_on__isnull=False)


def low_tur_decisions() -> QuerySet[Decision]:
    """The decisions whose TUR was too low.

    Only an instrument's latest valid check counts, since a later one has answered the question.
    """
    later = Decision.objects.filter(
        instrument=OuterRef("instrument"), performed_at__gt=OuterRef("performed_at")
    )
    return Decision.objects.filter(
        ~Exists(later.exclude(verdict=Verdict.INVALID)),
        ~Exists(Check.objects.filter(supersedes=OuterRef("calibration_check"))),
        ~Exists(Instrument.objects.filter(pk=OuterRef("instrument"), status=Status.RETIRED)),
        tur_adequate=False,
    )


def procedures_for(model: DeviceModel) -> QuerySet[Procedure]:
    """The procedures that a new check of the model may follow."""
    shared = Procedure.other_models.through.objects.filter(devicemodel=model).values("procedure")
    return latest_procedures().filter(Q(model=model) | Q(pk__in=shared), retired=False)


def latest_procedures() -> QuerySet[Procedure]:
    """The latest version of each procedure: the one that a new check follows."""
    newer = Procedure.objects.filter(name=OuterRef("name"), version__gt=OuterRef("version"))
    return Procedure.objects.filter(~Exists(newer))
