"""What was true of instruments at a moment: status, diagram, certificate and chain."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property, lru_cache

from django.db.models import QuerySet

from calibration.models import DiagramVersion, Instrument, Status, StatusEntry
from calibration.models.members import MemberWithdrawal
from calibration.services.diagrams import diagrams_at
from calibration.services.due_dates import local_day
from calibration.services.members import withdrawal_of, withdrawals_at
from calibration.services.status import statuses_at
from calibration.services.usage import overuse_at
from metrology.diagrams.choice import expired_reason
from metrology.diagrams.diagram import Diagram
from metrology.diagrams.members import Member
from metrology.diagrams.rows import Row
from metrology.findings import Finding, finding
from metrology.periods import Duration
from traceability.models import Certificate
from traceability.services.chains import Chains, chains_above
from traceability.services.holdings import certificates_at


@dataclass(frozen=True)
class InstrumentState:
    instrument: Instrument
    at: datetime
    day: date
    """The lab's date at that moment."""
    entry: StatusEntry
    version: DiagramVersion | None
    certificate: Certificate | None
    chains: Chains
    _diagrams: dict[tuple[int, int], Diagram]
    """By version and model, shared by the standings that were read together."""
    overuse: str = ""
    """The hours or cycles used, if they were more than its interval allows."""
    withdrawals: Sequence[MemberWithdrawal] = ()
    """Of a set, the members that were out of use."""

    @property
    def tag(self) -> str:
        return self.instrument.tag

    @cached_property
    def diagram(self) -> Diagram:
        if self.version is None:
            return Diagram()
        key = self.version.pk, self.instrument.model_id
        if key not in self._diagrams:
            self._diagrams[key] = self.version.parse(self.instrument.model)
        return self._diagrams[key]

    @cached_property
    def current_rows(self) -> tuple[Row, ...]:
        """The rows that hold at this time since calibration."""
        return tuple(row for row in self.diagram.rows if row.within is None or self.is_valid_for(row.within))

    @cached_property
    def members(self) -> list[Member]:
        """The fixed values of a material measure, withdrawn or not."""
        return self.diagram.members if self.instrument.model.is_material_measure else []

    def why_withdrawn(self, member: Member) -> Finding | None:
        withdrawal = withdrawal_of(member, self.withdrawals)
        if withdrawal is None:
            return None
        return finding("member_withdrawn", member=member.name, tag=self.tag, reason=withdrawal.reason)

    def withdrawn_at(self, rows: Sequence[Row]) -> list[Finding]:
        """Why these rows of a set cannot be used. Empty if a member that has one of them can."""
        reasons = (
            [self.why_withdrawn(one) for one in self.members if set(one.rows) & set(rows)]
            if self.withdrawals
            else []
        )
        return [reason for reason in reasons if reason] if all(reasons) else []

    def limitations(self) -> list[Finding]:
        """What a user should know of a set in limited service."""
        names = [one.member for one in self.withdrawals]
        return [finding("limited", tag=self.tag, members=names)] if names else []

    def is_valid_for(self, within: Duration) -> bool:
        """Whether a row for this time since calibration holds. Calendar time runs through its last day."""
        calibrated_at = self.entry.calibrated_at
        if calibrated_at is None:
            return True
        if within.unit == "hours":
            return self.at <= calibrated_at + timedelta(hours=within.count)
        return self.day <= _last_day(within, local_day(calibrated_at))

    def reasons(self) -> list[Finding]:
        """Why the instrument was unfit for any use at all."""
        status, due_on = self.entry.status, self.entry.due_on
        if status == Status.UNCALIBRATED:
            return [finding("uncalibrated", tag=self.tag, day=self.day)]
        if status == Status.RETIRED:
            return [finding("retired", tag=self.tag, reason=self.entry.reason)]
        found = []
        if status == Status.OUT_OF_SERVICE:
            found.append(finding("out_of_service", tag=self.tag, reason=self.entry.reason))
        if due_on and due_on < self.day:
            found.append(finding("overdue", tag=self.tag, due_on=due_on))
        if self.overuse:
            found.append(finding("overdue.by_use", tag=self.tag, used=self.overuse))
        rows = self.diagram.rows
        if rows and not self.current_rows:
            found.append(expired_reason(self.tag, max(rows, key=lambda row: row.days)))
        return found + self._traceability()

    def _traceability(self) -> list[Finding]:
        if self.certificate is None:
            return [finding("untraceable.no_certificate", tag=self.tag)]
        breaks = " ".join(one.message for one in self.chains.breaks(self.certificate))
        return [finding("untraceable.broken_chain", tag=self.tag, breaks=breaks)] if breaks else []


@lru_cache(maxsize=1024)
def _last_day(within: Duration, calibrated_on: date) -> date:
    return within.after(calibrated_on)


def with_diagrams(instruments: QuerySet[Instrument]) -> QuerySet[Instrument]:
    """Fetch along what `states_at` reads from each instrument."""
    return instruments.select_related("model__diagram", "diagram")


def states_at(instruments: Sequence[Instrument], at: datetime) -> list[InstrumentState]:
    """Each instrument's state at a moment. Queries grow with the depth of chains, not with their number."""
    if not instruments:
        return []
    entries, versions = statuses_at(instruments, at), diagrams_at(instruments, at)
    certificates = certificates_at(instruments, at)
    chains = chains_above(certificates.values())
    day, overuse = local_day(at), overuse_at(entries, at)
    withdrawals = withdrawals_at(instruments, at)
    diagrams: dict[tuple[int, int], Diagram] = {}
    return [
        InstrumentState(
            one,
            at,
            day,
            entries[one.pk],
            versions[one.pk],
            certificates.get(one.pk),
            chains,
            diagrams,
            overuse.get(one.pk, ""),
            withdrawals.get(one.pk, ()),
        )
        for one in instruments
    ]
