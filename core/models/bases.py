"""Records that change and keep their history, and records that never change."""

from typing import Any, NoReturn, TypeVar

from django.db import models
from django.utils import timezone
from simple_history.models import HistoricalRecords

from core.errors import Conflict

M = TypeVar("M", bound=models.Model)


class History(HistoricalRecords):  # type: ignore[misc]
    """Keeps a record's history under the record's own app label.

    A released model keeps its label when it moves to another package, since its table, its admin address and
    its place in backups are named by it.
    """

    def get_meta_options(self, model: type[models.Model]) -> dict[str, Any]:
        return {**super().get_meta_options(model), "app_label": model._meta.app_label}


class Record(models.Model):
    """The base of records that change and keep a history.

    Written through `core.services.records.store`, which counts revisions and says who and why.
    """

    created_at = models.DateTimeField(default=timezone.now, editable=False)
    updated_at = models.DateTimeField(default=timezone.now, editable=False, db_index=True)
    revision = models.PositiveIntegerField(default=1, editable=False)
    history = History(inherit=True)

    class Meta:
        abstract = True


def _refuse_change(model: type[models.Model]) -> NoReturn:
    name = str(model._meta.verbose_name_plural).capitalize()
    raise Conflict(f"{name} are never edited or deleted, only superseded.", code="immutable")


class ImmutableQuerySet(models.QuerySet[M]):
    def update(self, **kwargs: Any) -> NoReturn:
        _refuse_change(self.model)

    def delete(self) -> NoReturn:
        _refuse_change(self.model)


class Immutable(models.Model):
    """The base of evidence, which is written once and never updated or deleted."""

    created_at = models.DateTimeField(default=timezone.now, editable=False, db_index=True)

    objects = ImmutableQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, **kwargs: Any) -> None:
        if not self._state.adding:
            _refuse_change(type(self))
        super().save(**{**kwargs, "force_insert": True})

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        _refuse_change(type(self))
