"""Taking a superseded check's values out of its instrument's diagram."""

from dataclasses import replace
from datetime import datetime
from typing import Any

from django.contrib.auth.models import User

from calibration.models import DiagramVersion
from calibration.services.diagrams import add_own_version
from decisions.models import Check, Decision
from decisions.services.points.decided import points_of
from metrology.diagrams.corrections import parse_correction
from metrology.point_keys import PointKey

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
    measured: list[PointKey] = []
    for version in later:
        measured += _keys_measured(version)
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
    wrong: DiagramVersion, version: DiagramVersion, base: DiagramVersion, measured: list[PointKey]
) -> Parts:
    inherited = [
        one
        for one in version.corrections
        if one in wrong.corrections and one not in base.corrections and _key(one) not in measured
    ]
    keys = [_key(one) for one in inherited]
    kept = [one for one in version.corrections if one not in inherited]
    return {
        "rows": base.rows if version.rows == wrong.rows else version.rows,
        "corrections": kept
        + [
            one
            for one in base.corrections
            if one not in wrong.corrections and _was_replaced(one, keys) and _key(one) not in map(_key, kept)
        ],
        "curves": base.curves if version.curves == wrong.curves else version.curves,
    }


def _key(correction: dict[str, Any]) -> PointKey:
    return parse_correction(correction).key.on_any_range()


def _was_replaced(correction: dict[str, Any], keys: list[PointKey]) -> bool:
    """Whether one of these points took the correction's place. An unnamed member may have been any."""
    old = _key(correction)
    return any(
        old == key or (not (old.member and key.member) and replace(old, member="") == replace(key, member=""))
        for key in keys
    )


def _keys_measured(version: DiagramVersion) -> list[PointKey]:
    decision = Decision.objects.filter(calibration_check=version.source_check or 0).first()
    return [one.key.on_any_range().in_both_directions() for one in points_of(decision)] if decision else []
