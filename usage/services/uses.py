"""Logging the jobs and lots that instruments were used on, so that a recall can name them."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import UTC, datetime
from fractions import Fraction
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from calibration.models import Instrument
from calibration.services.current_diagrams import current_diagram
from core.errors import Refusal, refusals_in
from core.moments import refuse_unless_past
from core.roles import Permission, require
from core.services.records import BATCH_SIZE
from decisions.models.uses import Use
from decisions.services.recalls.opening import refresh_covering
from metrology.diagrams.choice import Use as RowUse
from metrology.diagrams.locating import locate
from metrology.entries import read_size, read_value
from metrology.errors import in_field
from metrology.numbers import optional_text
from metrology.ranges import describe, parse_conditions
from metrology.risk.cases import check_order
from usage.services.fingerprints import digest_of

_OF_A_READING = ("function", "unit", "range", "correction", "lower", "upper")


@dataclass(frozen=True, kw_only=True)
class UseStatement:
    """One use of an instrument on a job or lot. With a reading, a recall can decide it again."""

    instrument: Instrument
    reference: str
    at: datetime | None = None
    owner: str | None = None
    conditions: Mapping[str, Any] | None = None
    reading: str | None = None
    function: str | None = None
    unit: str | None = None
    range: str | None = None
    correction: str | None = None
    lower: str | None = None
    upper: str | None = None


@transaction.atomic
def log_uses(
    *, entries: Sequence[UseStatement], by: User | None, numbered: bool = True
) -> tuple[list[Use], int]:
    """Store all of the uses or none. Returns them, and how many were new: an identical one is a repeat."""
    require(by, Permission.SUBMIT)
    uses = []
    for index, entry in enumerate(entries):
        with refusals_in(index) if numbered else nullcontext():
            uses.append(_use(entry, by))
    known = Use.objects.in_bulk([use.digest for use in uses], field_name="digest")
    new = list({use.digest: use for use in uses if use.digest not in known}.values())
    if new:
        Use.objects.bulk_create(new, BATCH_SIZE, ignore_conflicts=True)
        known |= Use.objects.in_bulk([use.digest for use in new], field_name="digest")
        times = [use.at for use in new]
        refresh_covering({use.instrument_id for use in new}, first=min(times), last=max(times))
    return [known[use.digest] for use in uses], len(new)


def _use(entry: UseStatement, by: User | None) -> Use:
    instrument, at = entry.instrument, entry.at or timezone.now()
    refuse_unless_past(at, field="at")
    with in_field("conditions"):
        conditions = parse_conditions(entry.conditions or {})
    content = {
        "reference": entry.reference,
        "owner": entry.owner or "",
        "conditions": {name: describe(value) for name, value in conditions.items()},
        **_reading(entry),
    }
    digest = digest_of(instrument.pk, at.astimezone(UTC).isoformat(), content)
    use = Use(instrument=instrument, at=at, digest=digest, created_by=by, **content)
    use.clean_fields(exclude=["instrument", "created_by"])
    return use


def _reading(statement: UseStatement) -> dict[str, str]:
    instrument = statement.instrument
    entry = {name: value for name, value in vars(statement).items() if value not in (None, "")}
    if "reading" not in entry:
        if entry.keys() & _OF_A_READING:
            raise Refusal("A function, unit or limits need their reading.", code="required", field="reading")
        return {}
    diagram = current_diagram(instrument)
    with in_field("reading"):
        named = {key: entry.get(key, "") for key in ("function", "unit")}
        place = locate(diagram, instrument.tag, value=entry["reading"], **named)
    unit = place.unit
    lower, upper = (read_value(entry, key, unit) if key in entry else None for key in ("lower", "upper"))
    check_order(lower, upper, field="lower")
    on = read_size(entry, "range", unit)
    if on is None and (rows := diagram.covering(place.function, place.value, unit)):
        row = RowUse(instrument.tag, place.value, unit, {}).tightest(rows)
        on = row.size(row.range, unit)
    correction = read_value(entry, "correction", unit, difference=True) if "correction" in entry else None
    values: dict[str, Fraction | None] = {
        "reading": place.value,
        "range": on,
        "correction": correction,
        "lower": lower,
        "upper": upper,
    }
    return {"function": place.function, "unit": unit} | {
        key: optional_text(one) or "" for key, one in values.items()
    }
