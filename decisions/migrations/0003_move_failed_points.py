"""Turns each instrument's list of failed points into rows, and seals the certificates that were issued."""

import json
from datetime import datetime
from typing import Any

from django.db import migrations

from decisions.services.seals.certificates import certificate_seal
from metrology.point_keys import PointKey, labelled_members, without_ambient

FAILED = ("conditional_fail", "fail")
PARTS = ("function", "range", "unit", "marked")


def to_rows(apps: Any, schema_editor: Any) -> None:
    """A point that only the history remembers becomes a cleared row, so that no record is lost."""
    model, versions = apps.get_model, apps.get_model("calibration", "HistoricalInstrument").objects
    instruments = model("calibration", "Instrument").objects.select_related("model")
    ids = {pk for pk, points in versions.values_list("id", "failed_points").iterator() if points}
    ids |= {pk for pk, points in instruments.values_list("pk", "failed_points").iterator() if points}
    ids |= set(model("decisions", "Recheck").objects.values_list("calibration_check__instrument", flat=True))
    for pk in sorted(ids):
        instrument = instruments.get(pk=pk)
        for entry, cleared_at, recheck in _entries(model, instrument, versions.filter(id=pk)):
            at = datetime.fromisoformat(entry["at"])
            for source, direction, member in _origins(model, instrument, entry, at):
                model("decisions", "FailedPoint").objects.create(
                    instrument=instrument,
                    failed_at=at,
                    source=source,
                    function=entry["function"],
                    range=entry["range"] or "",
                    unit=entry["unit"],
                    nominal=entry["marked"],
                    setting=entry["conditions"],
                    direction=direction,
                    member=member,
                    width=entry["width"],
                    cleared_at=cleared_at,
                    recheck=recheck,
                )


def _entries(model: Any, instrument: Any, versions: Any) -> Any:
    """Each point that was ever on the list, with when it left it and the recheck that took it off."""
    found: dict[str, Any] = {}
    for day, points in versions.order_by("history_id").values_list("history_date", "failed_points"):
        listed = {_text(entry): entry for entry in points}
        found |= {text: (entry, day, None) for text, (entry, gone, _) in found.items() if not gone}
        found |= {text: (entry, None, None) for text, entry in listed.items()}
    found = {text: (entry, gone or instrument.updated_at, None) for text, (entry, gone, _) in found.items()}
    rechecks = model("decisions", "Recheck").objects.filter(calibration_check__instrument=instrument)
    for recheck in rechecks.order_by("pk"):
        found |= {_text(entry): (entry, recheck.created_at, recheck) for entry in recheck.points}
    found |= {_text(entry): (entry, None, None) for entry in instrument.failed_points}
    return found.values()


def _text(entry: Any) -> str:
    return json.dumps(entry, sort_keys=True)


def _origins(model: Any, instrument: Any, entry: Any, at: Any) -> Any:
    """The list kept no source, direction or member, so they are taken from the decision that failed."""
    found = []
    for decision in model("decisions", "Decision").objects.filter(instrument=instrument, performed_at=at):
        check = decision.calibration_check_id
        outcomes = [(f"check:{check}", [result["verdict"] for result in decision.results])]
        items = model("decisions", "RecallItem").objects.filter(
            calibration_check=check, taken_out_of_service=True
        )
        outcomes += [
            (f"recall:{one.recall_id}", [point["verdict_now"] for point in one.points]) for one in items
        ]
        members = _members(instrument, decision.inputs)
        own = [
            (source, point["direction"] or "", member)
            for source, verdicts in outcomes
            for point, member, verdict in zip(decision.inputs, members, verdicts, strict=False)
            if verdict in FAILED and _is_at(point, entry)
        ]
        # Of a check and its correction, the one that stands is the one that failed it.
        superseded = model("decisions", "Check").objects.filter(supersedes=check).exists()
        found += [(superseded, origin) for origin in own]
    standing = [origin for superseded, origin in found if not superseded]
    return dict.fromkeys(standing or [origin for _, origin in found] or [("", "", "")])


def _members(instrument: Any, inputs: Any) -> list[str]:
    if instrument.model.kind != "material_measure":
        return [""] * len(inputs)
    keys = [PointKey.from_mapping({**point, "nominal": point["marked"]}) for point in inputs]
    return labelled_members(keys, [point["label"].strip() for point in inputs])


def _is_at(point: Any, entry: Any) -> bool:
    return (
        all(point[name] == entry[name] for name in PARTS)
        and without_ambient(point["conditions"]) == entry["conditions"]
    )


def to_lists(apps: Any, schema_editor: Any) -> None:
    lists: dict[int, list[Any]] = {}
    rows = apps.get_model("decisions", "FailedPoint").objects
    for row in rows.filter(cleared_at=None).order_by("pk"):
        entry = {
            "function": row.function,
            "range": row.range or None,
            "unit": row.unit,
            "marked": row.nominal,
        }
        entry |= {"conditions": row.setting, "width": row.width, "at": row.failed_at.isoformat()}
        lists.setdefault(row.instrument_id, []).append(entry)
    for pk, points in lists.items():
        apps.get_model("calibration", "Instrument").objects.filter(pk=pk).update(failed_points=points)
    rows.all().delete()


def seal_certificates(apps: Any, schema_editor: Any) -> None:
    issues = apps.get_model("decisions", "IssuedCertificate").objects
    related = issues.select_related("certificate__replaces", "decision", "as_found", "logo").defer(
        *("decision__inputs", "decision__results", "as_found__inputs", "as_found__results", "logo__content"),
        *("certificate__points", "certificate__replaces__points"),
    )
    last = 0
    while batch := list(related.filter(pk__gt=last).order_by("pk")[:500]):
        for issue in batch:
            issues.filter(pk=issue.pk).update(seal=certificate_seal(issue))
        last = batch[-1].pk


class Migration(migrations.Migration):
    dependencies = [("decisions", "0002_failed_points_and_seals")]
    run_before = [("calibration", "0005_drop_failed_point_lists")]

    operations = [
        migrations.RunPython(to_rows, to_lists),
        migrations.RunPython(seal_certificates, migrations.RunPython.noop),
    ]
