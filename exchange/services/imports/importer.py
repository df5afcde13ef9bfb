"""What every kind of import is: a survey that writes nothing, and then one transaction."""

from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, ClassVar, TypeVar

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError

from calibration.models import Instrument
from core.errors import Conflict, Refusal, as_refusal
from core.roles import Permission
from exchange.services.imports.options import ImportOptions
from formats.tables.records import Rejected, Report
from metrology.errors import InputError
from traceability.services.instrument_states import with_diagrams

T = TypeVar("T")
Progress = Callable[[str, int, int], None]
"""Takes the stage, and how much of how much is done."""

CHECKING, SAVING = "Checking", "Saving"
BATCH = 1000
MAX_LISTED = 200
_MAX_NAMED = 10


@dataclass(frozen=True, kw_only=True)
class Upload:
    name: str
    data: bytes
    options: ImportOptions = field(default_factory=ImportOptions)
    by: User | None = None
    progress: Progress = lambda stage, done, total: None

    @property
    def reason(self) -> str:
        """What the history of each changed record says."""
        return f"Imported from {self.name}."

    def batches(self, stage: str, records: Sequence[T]) -> Iterator[Sequence[T]]:
        for start in range(0, len(records), BATCH):
            self.progress(stage, start, len(records))
            yield records[start : start + BATCH]
        self.progress(stage, len(records), len(records))


@dataclass
class Outcome:
    """What an import does, or would do. `obstacles` must be settled before anything can be imported."""

    counts: Counter[str] = field(default_factory=Counter)
    changes: list[dict[str, Any]] = field(default_factory=list)
    rejected: list[Rejected] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    obstacles: list[str] = field(default_factory=list)
    imported: bool = False
    checks: list[int] = field(default_factory=list)
    _rows_warned_of: dict[str, dict[int, None]] = field(default_factory=lambda: defaultdict(dict))

    def add(
        self, action: str, subject: str, detail: str | Callable[[], str] = "", *, row: int | None = None
    ) -> None:
        """Count a record as `created`, `updated` or `unchanged`. The first changes are listed."""
        self.counts[action] += 1
        if action != "unchanged" and self.counts[action] <= MAX_LISTED:
            text = detail if isinstance(detail, str) else detail()
            self.changes.append({"row": row, "action": action, "subject": subject, "detail": text})

    def also_add(self, kind: str, names: Sequence[str]) -> None:
        """List records that are added for the sake of those counted."""
        if names:
            subject = f"{len(names):,} {kind}{'s' * (len(names) > 1)}"
            self.changes.insert(
                0, {"row": None, "action": "created", "subject": subject, "detail": _some(names)}
            )

    def reject(self, row: int, error: Refusal | InputError | ValidationError) -> None:
        refusal = as_refusal(error)
        self.rejected.append(Rejected(row, refusal.field, refusal.message))

    def warn_of(self, row: int, message: str) -> None:
        self._rows_warned_of[message][row] = None

    def to_mapping(self) -> dict[str, Any]:
        by_row = [
            f"Row{'s' * (len(rows) > 1)} {_some(list(rows))}: {message}"
            for message, rows in self._rows_warned_of.items()
        ]
        return {
            "imported": self.imported,
            **{action: self.counts[action] for action in ("created", "updated", "unchanged")},
            "changes": self.changes,
            "rejected": [asdict(one) for one in sorted(self.rejected, key=lambda one: one.row)],
            "warnings": list(dict.fromkeys([*self.warnings, *by_row])),
            "obstacles": self.obstacles,
            "checks": self.checks,
        }


class Importer(ABC):
    """The base of the importers, one for each kind of file.

    Making one reads the file. What only the user can settle about reading it is refused then.
    """

    permission: ClassVar[Permission] = Permission.REGISTER
    fields: ClassVar[Sequence[str]]
    """What a column can be mapped to."""

    def __init__(self, upload: Upload) -> None:
        self.upload = upload
        self.options = upload.options
        self.outcome = Outcome()

    @abstractmethod
    def reading(self) -> dict[str, Any]:
        """What was read, as JSON. A list that may be very long is an iterator."""

    @abstractmethod
    def survey(self) -> None:
        """Fill in the outcome, and store nothing."""

    @abstractmethod
    def store(self) -> None:
        """Store what the survey found, inside a transaction. What has gone wrong since is refused."""

    def take_findings(self, report: Report) -> None:
        self.outcome.rejected += report.rejected
        self.outcome.warnings += report.warnings

    def find_instrument(self, tag: str) -> Instrument | None:
        """The instrument with this tag. If there is none, that is an obstacle."""
        instruments = with_diagrams(Instrument.objects.select_related("rule", "model__rule"))
        found = instruments.filter(tag=tag).first()
        if found is None:
            cause = f"No instrument has the tag “{tag}”." if tag else "The file names no known instrument."
            self.outcome.obstacles.append(f"{cause} Name one with the option instrument.")
        return found


def changed_meanwhile(rejected: Rejected) -> Conflict:
    return Conflict(f"Records changed while the file was being checked, so nothing was imported. {rejected}")


def _some(entries: Sequence[object]) -> str:
    more = f" and {len(entries) - _MAX_NAMED:,} more" if len(entries) > _MAX_NAMED else ""
    return ", ".join(map(str, entries[:_MAX_NAMED])) + more
