"""Sealing a decision: a hash over its inputs, its results and the instrument's previous seal."""

from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import Max, QuerySet

from core.queries import compiled_once
from core.services.records import BATCH_SIZE
from decisions.models import Decision, Grant
from decisions.services.seals.digests import digest
from metrology.engines import ENGINE_VERSION
from metrology.errors import InputError


class _Sealed(NamedTuple):
    """The fields that one version of the seal covers. A released version is never changed."""

    of_decision: tuple[str, ...]
    of_check: tuple[str, ...]


_FIRST = _Sealed(
    (
        *("previous_seal", "instrument_id", "calibration_check_id", "performed_at", "verdict", "action"),
        *("explanation", "reasons", "warnings", "traceable", "rule", "standards", "inputs", "results"),
        *("engine_version", "diagram_id", "needs_signature"),
    ),
    (
        *("instrument_id", "performed_at", "phase", "intermediate", "historic", "conditions", "points"),
        *(
            "performed_by",
            "note",
            "procedure_id",
            "outside_certificate_id",
            "supersedes_id",
            "supersede_reason",
        ),
    ),
)
_VERSIONS = {
    1: _FIRST,
    2: _Sealed(
        (
            *_FIRST.of_decision,
            "seal_version",
            "coded_explanation",
            "inspections",
            "criteria",
            "deviations",
            "figures",
        ),
        (*_FIRST.of_check, "inspections", "criteria"),
    ),
}
SEAL_VERSION = max(_VERSIONS)

_SIGNED = ("signed_by_id", "signed_name", "signed_at", "meaning")


def store_sealed(decisions: Sequence[Decision]) -> None:
    """Seal new decisions and store them, in their order. Their instruments must be locked."""
    previous = dict(_latest_seals(sorted({decision.instrument_id for decision in decisions})))
    for decision in decisions:
        decision.engine_version, decision.seal_version = ENGINE_VERSION, SEAL_VERSION
        decision.previous_seal = previous.get(decision.instrument_id, "")
        decision.seal = previous[decision.instrument_id] = seal_of(decision)
    Decision.objects.bulk_create(decisions, BATCH_SIZE)


def seal_of(decision: Decision) -> str:
    """The seal that the decision should have, by its own version of the seal."""
    sealed = _VERSIONS.get(decision.seal_version)
    if sealed is None:
        raise InputError(f"Its seal is of version {decision.seal_version}, which this release does not have.")
    content = {name: getattr(decision, name) for name in sealed.of_decision}
    content["check"] = {name: getattr(decision.calibration_check, name) for name in sealed.of_check}
    return digest(content)


def signature_of(grant: Grant) -> str:
    return digest({"seal": grant.decision.seal, **{name: getattr(grant, name) for name in _SIGNED}})


@compiled_once
def _latest_seals(instrument_ids: list[int]) -> QuerySet[Decision, tuple[int, str]]:
    theirs = Decision.objects.filter(instrument__in=instrument_ids).values("instrument")
    latest = Decision.objects.filter(pk__in=theirs.annotate(last=Max("pk")).values("last"))
    return latest.values_list("instrument", "seal")
