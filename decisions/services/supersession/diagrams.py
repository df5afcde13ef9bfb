"""Taking a superseded check's values out of its instrument's diagram."""

from datetime import datetime
from typing import Any

from django.contrib.auth.models import User

from calibration.models import DiagramVersion
from calibration.services.diagrams import add_own_version
from decisions.models import Check, Decision

Parts = dict[str, list[Any]]


def restore_diagram(check: Check, *, since: datetime, reason: str, by: User | None) -> None:
    """Bring back the version before the check's, then each later one without what it inherited."""
    instrument = check.instrument
    earlier = list(instrument.diagram_versions.order_by("version"))
    later: list[DiagramVersion] = []
    while earlier and earlier[-1].source_check != check.pk:
        later.insert(0, earlier.pop())
    if not earlier:
        return
    wrong = earlier[-1]
    while earlier and earlier[-1].source_check == check.pk:
        earlier.pop()
    base = earlier[-1] if earlier else instrument.model.diagram or DiagramVersion()
    since = max(since, base.since or since)
    add_own_version(instrument, since=since, source_check=None, reason=reason, by=by, **_parts(base))
    measured: set[tuple[str, str]] = set()
    for version in later:
        measured |= _places_measured(version)
        add_own_version(
            instrument,
            since=version.since,
            source_check=version.source_check,
            reason=f"Version {version.version} again. {reason}",
            by=by,
            **_without(wrong, version, base, measured),
        )


def _parts(version: DiagramVersion) -> Parts:
    return {"rows": version.rows, "corrections": version.corrections, "curves": version.curves}


def _without(
    wrong: DiagramVersion, version: DiagramVersion, base: DiagramVersion, measured: set[tuple[str, str]]
) -> Parts:
    inherited = [
        one
        for one in version.corrections
        if one in wrong.corrections and one not in base.corrections and _place(one) not in measured
    ]
    places = {_place(one) for one in inherited}
    kept = [one for one in version.corrections if one not in inherited]
    return {
        "rows": base.rows if version.rows == wrong.rows else version.rows,
        "corrections": kept + [one for one in base.corrections if _place(one) in places],
        "curves": base.curves if version.curves == wrong.curves else version.curves,
    }


def _place(correction: dict[str, Any]) -> tuple[str, str]:
    return correction.get("function", ""), str(correction["at"])


def _places_measured(version: DiagramVersion) -> set[tuple[str, str]]:
    decision = Decision.objects.filter(calibration_check=version.source_check or 0).first()
    return {(place["function"], place["marked"]) for place in decision.inputs} if decision else set()
