"""Going through a fleet a batch at a time, so that neither memory nor a lock grows with it."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import QuerySet

from calibration.models import Instrument
from core.services.records import BATCH_SIZE, for_update


def id_batches(records: QuerySet[Any], size: int = BATCH_SIZE) -> Iterator[list[int]]:
    """The ids in order. Each batch is a query of its own, so the rows may change between batches."""
    ids, last = records.order_by("pk").values_list("pk", flat=True), 0
    while batch := list(ids.filter(pk__gt=last)[:size]):
        yield batch
        last = batch[-1]


def lock_instruments(ids: Iterable[int]) -> None:
    """Lock these instruments until commit.

    Lock first and read after: a join that waited for a lock would see related rows as they were before.
    """
    list(for_update(Instrument.objects.filter(pk__in=list(ids)).order_by("pk")).values_list("pk"))
