"""Moves causes between the JSON list of an order, with its history, and rows of their own.

It stands apart from the changes of shape, which PostgreSQL refuses in a transaction that has written rows.
"""

from collections import defaultdict
from collections.abc import Iterator
from datetime import UTC, date, datetime
from typing import Any

from django.db import migrations

BATCH = 500
STATED = ("at", "text", "source", "occasion", "due_on")


def _batches(apps: Any) -> Iterator[tuple[list[Any], dict[int, list[Any]]]]:
    """Orders, and the versions of each in its history, oldest first."""
    orders = apps.get_model("calibration", "WorkOrder").objects.order_by("pk")
    history = apps.get_model("calibration", "HistoricalWorkOrder").objects.order_by("history_id")
    last = 0
    while batch := list(orders.filter(pk__gt=last)[:BATCH]):
        versions = defaultdict(list)
        for version in history.filter(id__gt=last, id__lte=batch[-1].pk):
            versions[version.id].append(version)
        yield batch, versions
        last = batch[-1].pk


def _key(entry: dict[str, str]) -> tuple[str, ...]:
    return tuple(entry.get(name, "") for name in STATED)


def _lives(order: Any, versions: list[Any]) -> Iterator[tuple[tuple[str, ...], Any, Any]]:
    """Each cause that the order ever had, the version that added it, and the one that dropped it, if any."""
    states = [*versions, order]
    listed = [list(map(_key, state.causes)) for state in states]
    for key in dict.fromkeys(key for keys in listed for key in keys):
        having = [index for index, keys in enumerate(listed) if key in keys]
        yield key, states[having[0]], None if key in listed[-1] else states[having[-1] + 1]


def _authorship(state: Any) -> dict[str, Any]:
    """When, by whom and why the order came to this state. Outside its history, only the time is known."""
    return {
        "history_date": getattr(state, "history_date", state.updated_at),
        "history_user_id": getattr(state, "history_user_id", None),
        "history_change_reason": getattr(state, "history_change_reason", None),
    }


def to_rows(apps: Any, schema_editor: Any) -> None:
    cause_model = apps.get_model("calibration", "OrderCause")
    history_model = apps.get_model("calibration", "HistoricalOrderCause")
    for orders, versions in _batches(apps):
        causes, entries = [], []
        for order in orders:
            for (at, text, source, occasion, due_on), added, dropped in _lives(order, versions[order.pk]):
                moment = datetime.fromisoformat(at)
                values = {"order_id": order.pk, "text": text, "source": source, "occasion": occasion}
                values |= {"at": moment, "created_at": moment, "updated_at": moment, "revision": 1}
                values["due_on"] = date.fromisoformat(due_on) if due_on else None
                changes = [values | _authorship(added) | {"history_type": "+"}]
                if dropped:
                    when = _authorship(dropped)["history_date"]
                    values |= {"withdrawn_at": when, "updated_at": when, "revision": 2}
                    changes.append(values | _authorship(dropped) | {"history_type": "~"})
                causes.append(cause_model(**values))
                entries.append(changes)
        cause_model.objects.bulk_create(causes, BATCH)
        history = (
            history_model(id=cause.pk, **change)
            for cause, changes in zip(causes, entries, strict=True)
            for change in changes
        )
        history_model.objects.bulk_create(history, BATCH)


def _entry(cause: Any) -> dict[str, str]:
    due_on = cause.due_on.isoformat() if cause.due_on else ""
    optional = {"due_on": due_on, "occasion": cause.occasion, "source": cause.source}
    stated = {name: value for name, value in optional.items() if value}
    return {"at": cause.at.astimezone(UTC).isoformat(), "text": cause.text, **stated}


def _held_at(cause: Any, moment: datetime) -> bool:
    return bool(cause.at <= moment and (cause.withdrawn_at is None or moment < cause.withdrawn_at))


def to_lists(apps: Any, schema_editor: Any) -> None:
    """Each version in an order's history gets the causes of its time, so a withdrawn one is still on record."""
    rows = apps.get_model("calibration", "OrderCause").objects
    for orders, versions in _batches(apps):
        causes = defaultdict(list)
        for cause in rows.filter(order__gte=orders[0].pk, order__lte=orders[-1].pk).order_by("pk"):
            causes[cause.order_id].append(cause)
        for order in orders:
            order.causes = [_entry(one) for one in causes[order.pk] if one.withdrawn_at is None]
            order.save(update_fields=["causes"])
            for version in versions[order.pk]:
                version.causes = [
                    _entry(one) for one in causes[order.pk] if _held_at(one, version.history_date)
                ]
                version.save(update_fields=["causes"])
    apps.get_model("calibration", "HistoricalOrderCause").objects.all().delete()
    rows.all().delete()


class Migration(migrations.Migration):
    dependencies = [("calibration", "0002_order_causes")]

    operations = [migrations.RunPython(to_rows, to_lists)]
