"""Finding, keeping and accepting the releases that are due for a second look."""

from collections.abc import Iterator

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Exists, F, Max, OuterRef, Q, QuerySet
from django.utils import timezone

from calibration.models import Capability, Status
from core.errors import Conflict, Refusal
from core.roles import Permission, require
from core.services.records import locked
from decisions.models import Check, Decision
from decisions.services.evidence.gathering import lab_scope
from decisions.services.lookups import counted_decisions
from overview.models import SecondLook, SecondLookAcceptance
from overview.services.second_looks.reasons import reasons_against

_FIRST_ENGINE = "1"
_AT_ONCE = 100


def due_second_looks() -> QuerySet[SecondLook]:
    """The doubtful releases that instruments are in service on, as last examined. It reads no decision."""
    return SecondLook.objects.filter(
        ~Exists(Check.objects.filter(supersedes=OuterRef("pk"))),
        ~Exists(SecondLookAcceptance.objects.filter(calibration_check=OuterRef("pk"))),
        ~Exists(_later_of_the_same_moment()),
        doubtful=True,
        instrument__status=Status.IN_SERVICE,
        instrument__calibrated_at=F("performed_at"),
    )


def find_second_looks() -> Iterator[SecondLook]:
    """Examine afresh what instruments are in service on, and give what is doubtful. It stores nothing."""
    for batch in _examined(_present_releases().filter(instrument__status=Status.IN_SERVICE)):
        yield from (one for one in batch if one.doubtful)


def update_second_looks() -> None:
    """Examine the releases that never were, or not since their model or the lab's scope changed."""
    examined = "calibration_check__second_look__updated_at"
    stale = Q(**{f"{examined}__isnull": True}) | Q(**{f"{examined}__lte": F("instrument__model__updated_at")})
    if changed := Capability.history.aggregate(at=Max("history_date"))["at"]:
        stale |= Q(**{f"{examined}__lte": changed})
    for batch in _examined(_present_releases().filter(stale)):
        SecondLook.objects.bulk_create(
            batch,
            update_conflicts=True,
            unique_fields=["calibration_check"],
            update_fields=["reasons", "doubtful", "updated_at"],
        )


@transaction.atomic
def accept_second_look(*, look: SecondLook, reason: str, by: User | None) -> SecondLookAcceptance:
    """Let a doubtful release stand. The decision and its certificate stay as they are."""
    require(by, Permission.MANAGE)
    if not reason.strip():
        raise Refusal("Say why the release may stand.", code="required", field="reason")
    locked(look.instrument)
    if not due_second_looks().filter(pk=look.pk).exists():
        raise Conflict(f"Check {look.pk} is not due for a second look.", code="not_due")
    return SecondLookAcceptance.objects.create(
        calibration_check_id=look.pk, reasons=look.reasons, note=reason.strip(), created_by=by
    )


def _later_of_the_same_moment() -> QuerySet[Check]:
    """For a query on decisions or second looks: the checks of that moment that released in its place."""
    return Check.objects.filter(
        instrument=OuterRef("instrument"),
        performed_at=OuterRef("performed_at"),
        pk__gt=OuterRef("calibration_check"),
        superseded_by=None,
        decision__grant__released=True,
    )


def _present_releases() -> QuerySet[Decision]:
    """The decisions of engine 1 that instruments count as calibrated by, and that no manager has accepted."""
    return (
        counted_decisions()
        .filter(
            ~Exists(_later_of_the_same_moment()),
            engine_version=_FIRST_ENGINE,
            performed_at=F("instrument__calibrated_at"),
            grant__isnull=False,
            calibration_check__second_look_acceptance=None,
        )
        .exclude(instrument__status=Status.RETIRED)
    )


def _examined(decisions: QuerySet[Decision]) -> Iterator[list[SecondLook]]:
    began, ids = timezone.now(), list(decisions.order_by("pk").values_list("pk", flat=True))
    scope = lab_scope()
    whole = Decision.objects.select_related("calibration_check__procedure", "instrument__model", "diagram")
    for start in range(0, len(ids), _AT_ONCE):
        batch = []
        for decision in whole.filter(pk__in=ids[start : start + _AT_ONCE]).order_by("pk"):
            decision.calibration_check.instrument = decision.instrument
            reasons = reasons_against(decision, scope)
            batch.append(
                SecondLook(
                    calibration_check_id=decision.calibration_check_id,
                    instrument=decision.instrument,
                    performed_at=decision.performed_at,
                    reasons=reasons,
                    doubtful=bool(reasons),
                    updated_at=began,
                )
            )
        yield batch
