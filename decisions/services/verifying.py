"""Verifying the records: seals, their chains, signatures, results and files (docs/seals.md).

Each finding rests on one query, or on rows that never change, so a lab can be verified while it works.
"""

import hashlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from itertools import islice
from typing import Any, TypeVar

from django.db.models import Exists, Model, OuterRef, Q, QuerySet, Subquery

from calibration.models import Instrument
from core.models import StoredFile
from decisions.models import Check, CheckStandard, Decision
from decisions.models.issued_certificates import IssuedCertificate
from decisions.services.points.decided import points_of
from decisions.services.seals.certificates import certificate_seal
from decisions.services.seals.recomputing import differences, is_recomputable
from decisions.services.seals.sealing import seal_of, signature_of
from metrology.engines import ENGINES
from metrology.errors import InputError
from metrology.verdicts import Verdict
from traceability.models import Certificate

M = TypeVar("M", bound=Model)

COUNTED = ("decisions", "recomputed", "signatures", "files")

_DECISIONS_AT_ONCE = 25
_DIFFERENCES_NAMED = 3
_NOT_IN_FIRST_RELEASE = {"conditions", "direction", "member"}
# What altered JSON makes the code that reads it raise.
UNREADABLE = (InputError, ArithmeticError, AttributeError, LookupError, TypeError, ValueError)


@dataclass(frozen=True)
class Discrepancy:
    code: str
    message: str
    check: int | None = None
    instrument: str | None = None
    file: int | None = None

    def to_mapping(self) -> dict[str, Any]:
        return asdict(self)

    def describe(self) -> str:
        subject = f"File {self.file}" if self.file else f"Check {self.check}"
        owner = f" of {self.instrument}" if self.instrument else ""
        return f"{subject}{owner}: {self.message}"


@dataclass(frozen=True)
class Verification:
    """Gives discrepancies as it finds them, and counts what it has examined so far."""

    examined: Counter[str] = field(default_factory=Counter)

    def of_everything(self) -> Iterator[Discrepancy]:
        yield from _wrongly_decided(Check.objects.all())
        yield from _lost_checks()
        yield from self._of_decisions(Decision.objects.all())
        for stored in _in_batches(StoredFile.objects.all(), 1):
            self.examined["files"] += 1
            content = stored.content.encode() if isinstance(stored.content, str) else bytes(stored.content)
            if (hashlib.sha256(content).hexdigest(), len(content)) != (stored.sha256, stored.size):
                yield Discrepancy("file_altered", f"{stored.name} does not match its hash.", file=stored.pk)

    def of_check(self, check: Check) -> Iterator[Discrepancy]:
        """Verify one check: its decision, and that decision's link to the one before."""
        yield from _wrongly_decided(Check.objects.filter(pk=check.pk))
        yield from self._of_decisions(Decision.objects.filter(calibration_check=check))

    def _of_decisions(self, decisions: QuerySet[Decision]) -> Iterator[Discrepancy]:
        for decision in _in_batches(_with_context(decisions), _DECISIONS_AT_ONCE):
            self.examined["decisions"] += 1
            for examine in (_seal, _standards, self._results, self._grant, _certificates):
                try:
                    found = list(examine(decision))
                except UNREADABLE as error:
                    found = [
                        ("unreadable", f"Its decision cannot be read ({type(error).__name__}: {error}).")
                    ]
                for code, message in found:
                    yield Discrepancy(code, message, decision.calibration_check_id, decision.tag)

    def _results(self, decision: Decision) -> Iterator[tuple[str, str]]:
        if not is_recomputable(decision):
            return
        if decision.engine_version not in ENGINES:
            yield (
                "unknown_engine",
                f"This release does not have engine {decision.engine_version}, which decided it.",
            )
            return
        self.examined["recomputed"] += 1
        if found := list(islice(differences(decision), _DIFFERENCES_NAMED + 1)):
            named = "; ".join(found[:_DIFFERENCES_NAMED]) + (
                "; and more" if found[_DIFFERENCES_NAMED:] else ""
            )
            yield "result_differs", f"Its results differ: {named}."

    def _grant(self, decision: Decision) -> Iterator[tuple[str, str]]:
        check, grant = decision.calibration_check, getattr(decision, "grant", None)
        if grant is None:
            uncertified = decision.verdict == Verdict.INVALID or check.intermediate or check.historic
            if not (uncertified or decision.needs_signature):
                yield "grant_missing", "The record of its certificate and release is missing."
            return
        if decision.needs_signature or grant.signature or grant.signed_name:
            self.examined["signatures"] += 1
            if grant.signature != signature_of(grant):
                yield "signature_broken", "Its signature does not match its name, time, meaning and seal."
        if not check.outside_certificate_id and grant.certificate is None:
            yield "certificate_differs", "The record of its certificate and release names no certificate."
        elif not check.outside_certificate_id and not _has_results(grant.certificate, decision):
            yield "certificate_differs", "Its certificate does not hold the results of its decision."


def _with_context(decisions: QuerySet[Decision]) -> QuerySet[Any]:
    earlier = Decision.objects.filter(instrument=OuterRef("instrument"), pk__lt=OuterRef("pk"))
    return decisions.select_related("calibration_check", "grant__certificate").annotate(
        seal_before=Subquery(earlier.order_by("-pk").values("seal")[:1]), tag=_tag()
    )


def _tag() -> Subquery:
    """A subquery for the tag of a record's instrument.

    A join would hide a record whose instrument has been removed.
    """
    return Subquery(Instrument.objects.filter(pk=OuterRef("instrument")).values("tag"))


def _seal(decision: Any) -> Iterator[tuple[str, str]]:
    if decision.previous_seal != (decision.seal_before or ""):
        yield "chain_broken", "The instrument's decision before this one was removed, added or sealed anew."
    if decision.seal != seal_of(decision):
        yield "seal_broken", "The check or its decision has changed since it was sealed."


def _certificates(decision: Decision) -> Iterator[tuple[str, str]]:
    """Examine the frozen facts of the decision's certificate, and those of each amendment."""
    issues = IssuedCertificate.objects.filter(decision=decision).order_by("pk")
    found = list(issues.select_related("certificate__replaces", "logo").defer("logo__content"))
    grant = getattr(decision, "grant", None)
    is_ours = grant and grant.certificate_id and not decision.calibration_check.outside_certificate_id
    if grant and is_ours and grant.certificate_id not in {issue.certificate_id for issue in found}:
        yield "certificate_altered", "The frozen facts of its certificate are missing."
    for number, issue in enumerate(found):
        issue.decision = decision
        if issue.seal != certificate_seal(issue):
            yield "certificate_altered", f"Certificate {issue} has changed since it was issued."
        if number and not _has_results(issue.certificate, decision):
            yield "certificate_differs", f"Certificate {issue} does not hold the results of its decision."


def _has_results(certificate: Certificate, decision: Decision) -> bool:
    expected = [point.certified().to_mapping() for point in points_of(decision)]
    if decision.seal_version == 1:
        expected = [{name: one[name] for name in one.keys() - _NOT_IN_FIRST_RELEASE} for one in expected]
    return (certificate.instrument_id, certificate.points) == (decision.instrument_id, expected)


def _standards(decision: Decision) -> Iterator[tuple[str, str]]:
    """Verify that the check names the standards that its decision rested on.

    Recalls find checks by these rows, so a missing one would hide the check from a recall.
    """
    named = CheckStandard.objects.filter(calibration_check=decision.calibration_check_id)
    if set(named.values_list("standard", flat=True)) != {standard["id"] for standard in decision.standards}:
        yield "standards_differ", "It names other standards than its decision rested on."


def _wrongly_decided(checks: QuerySet[Check]) -> Iterator[Discrepancy]:
    """Find the checks whose status disagrees with having a decision.

    The database itself refuses a second decision, so it remains to find none, or one out of place.
    """
    decided, has_decision = Q(status=Check.Status.DECIDED), Q(decision__isnull=False)
    wrong = checks.filter((decided & ~has_decision) | (~decided & has_decision)).annotate(tag=_tag())
    for check_id, status, tag in wrong.order_by("pk").values_list("pk", "status", "tag").iterator():
        if status == Check.Status.DECIDED:
            yield Discrepancy("decision_missing", "It was decided, but has no decision.", check_id, tag)
        else:
            yield Discrepancy("status_differs", f"It has a decision, but is marked {status}.", check_id, tag)


def _lost_checks() -> Iterator[Discrepancy]:
    """Find the checks that were decided, and have since been removed or reset.

    No later seal misses the end of a chain, but the audit trail remembers its check.
    """
    standing = Check.objects.filter(Q(status=Check.Status.DECIDED) | Q(decision__isnull=False))
    remembered = Check.history.filter(
        ~Exists(standing.filter(pk=OuterRef("id"))), status=Check.Status.DECIDED
    )
    orphans = Decision.objects.filter(~Exists(Check.objects.filter(pk=OuterRef("calibration_check"))))
    lost = (
        remembered.order_by()
        .annotate(tag=_tag())
        .values_list("id", "tag")
        .union(orphans.annotate(tag=_tag()).values_list("calibration_check", "tag"))
    )
    for check_id, tag in lost.iterator():
        yield Discrepancy(
            "check_missing", "It was decided, and has since been removed or reset.", check_id, tag
        )


def _in_batches(records: QuerySet[M], size: int) -> Iterator[M]:
    """Go through the records in short queries, where one long cursor would hold a snapshot open for hours."""
    remaining = records = records.order_by("pk")
    while batch := list(remaining[:size]):
        yield from batch
        remaining = records.filter(pk__gt=batch[-1].pk)
