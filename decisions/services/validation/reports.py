"""A validation of this installation, as JSON and as a PDF to sign and file."""

import platform
from dataclasses import asdict, dataclass
from datetime import datetime
from importlib.metadata import version
from typing import Any, Self

from decisions.services.validation.worked_examples import SUBJECTS, Figure, Outcome, examples_of, run_example
from formats.pdf import Section, Table, render_report
from metrology.engines import ENGINE_VERSION

_COLUMNS = ("Example and source", "Figure", "Printed", "Expected", "Tolerance", "Obtained", "Result")
_SHOWN_DIGITS = 12
_METHOD = (
    "Each example was run on this installation. Expected values are published, or were calculated "
    "independently of Taratura from the source's data; Printed is the source's own rounding, where recorded. "
    "A figure agrees if it lies within the absolute tolerance, or is the same where none is given. "
    f"Numbers are compared in full and shown to {_SHOWN_DIGITS} digits. "
    "The report covers the calculations, and not the laboratory's own procedures, records or settings."
)
_CREDITS = (
    "The published figures were read in public transcriptions, not in the standards themselves, and then "
    "recomputed. Most risk examples, and the pipette, came by way of Acribi's calculator-validation "
    "data set (CC BY 4.0). The hygrometer is PTB's, and the load cell is from NIST's "
    "Statistical Reference Datasets."
)


@dataclass(frozen=True)
class Validation:
    run_at: datetime
    versions: dict[str, str]
    outcomes: list[Outcome]

    @classmethod
    def run(cls, now: datetime) -> Self:
        outcomes = [run_example(example) for kind in SUBJECTS for example in examples_of(kind)]
        return cls(now.replace(microsecond=0), _versions(), outcomes)

    @property
    def failures(self) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if not outcome.passed]

    def summary(self) -> str:
        if self.failures:
            return f"FAILED: {len(self.failures)} of {len(self.outcomes)} examples do not agree."
        figures = sum(len(outcome.figures) for outcome in self.outcomes)
        return f"Passed: all {len(self.outcomes)} examples agree, in {figures} figures."

    def to_mapping(self) -> dict[str, Any]:
        return {
            "passed": not self.failures,
            "run_at": self.run_at.isoformat(),
            "versions": self.versions,
            "credits": _CREDITS,
            "examples": [_outcome_mapping(outcome) for outcome in self.outcomes],
        }

    def to_pdf(self) -> bytes:
        facts = {
            "Result": self.summary(),
            "Run at": self.run_at.isoformat(sep=" "),
            "Versions": ", ".join(f"{name} {number}" for name, number in self.versions.items()),
            "Machine": f"{platform.node()} ({platform.platform()})",
        }
        sections = [
            Section("Method", _METHOD),
            Section("Sources", _CREDITS),
            *([Section("Examples that do not agree", table=_table(self.failures))] if self.failures else []),
            Section("Review", facts=dict.fromkeys(("Name", "Date", "Signature"), "_" * 50)),
            *(Section(title, table=_table(self._of_kind(kind))) for kind, title in SUBJECTS.items()),
        ]
        day = self.run_at.date()
        return render_report(
            "Software validation", facts, sections, reference=day.isoformat(), created_on=day, landscape=True
        )

    def _of_kind(self, kind: str) -> list[Outcome]:
        return [outcome for outcome in self.outcomes if outcome.example.kind == kind]


def _versions() -> dict[str, str]:
    return {
        "taratura": version("taratura"),
        "engine": ENGINE_VERSION,
        "python": platform.python_version(),
        **{library: version(library) for library in ("numpy", "scipy", "pint")},
    }


def _outcome_mapping(outcome: Outcome) -> dict[str, Any]:
    example = outcome.example
    return {
        "kind": example.kind,
        "name": example.name,
        "source": example.source,
        "passed": outcome.passed,
        "error": outcome.error,
        "request": example.request,
        "figures": [asdict(figure) for figure in outcome.figures],
    }


def _table(outcomes: list[Outcome]) -> Table:
    rows = []
    for outcome in outcomes:
        heading = "\n".join(filter(None, (outcome.example.name, outcome.example.source, outcome.error)))
        for index, figure in enumerate(outcome.figures):
            rows.append(("" if index else heading, *_cells(figure)))
    return Table(_COLUMNS, rows)


def _cells(figure: Figure) -> tuple[str, ...]:
    return (
        figure.name,
        figure.printed or "",
        _shown(figure.expected),
        f"{figure.tolerance:g}" if figure.tolerance else "exact",
        _shown(figure.obtained if figure.tolerance is None else _as_number(figure.obtained)),
        "agrees" if figure.agrees else "DIFFERS",
    )


def _as_number(value: Any) -> object:
    try:
        return float(value)
    except (TypeError, ValueError):
        return value


def _shown(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.{_SHOWN_DIGITS}g}"
    return str(value).lower() if value is None or isinstance(value, bool) else str(value)
