"""The models, locations and laboratories that a file names, which are added as needed."""

from collections.abc import Iterable
from typing import Any, Generic, TypeVar

from django.contrib.auth.models import User
from django.db import models

from calibration.services.bulk_instruments import validate_fields
from core.errors import Refusal
from core.services.records import store_many

R = TypeVar("R", bound=models.Model)


class Names(Generic[R]):
    """Records by name. A new one stays unsaved until a row that uses it is stored."""

    def __init__(self, model: type[R]) -> None:
        self._model = model
        self._by_name: dict[str, R] = {str(one): one for one in model._default_manager.all()}

    def get(self, name: str) -> R | None:
        return self._by_name.get(name)

    def get_or_make(self, name: str, **values: Any) -> R:
        if name not in self._by_name:
            record = self._model(name=name, **values)
            try:
                validate_fields(record, ["name", *values])
            except Refusal as error:
                subject = str(self._model._meta.verbose_name)
                raise Refusal(f"The {subject}'s {error.field}: {error.message}", field=subject) from error
            self._by_name[name] = record
        return self._by_name[name]


def unsaved(records: Iterable[R | None]) -> list[R]:
    """The new ones among these, each once."""
    return list({id(one): one for one in records if one is not None and one.pk is None}.values())


def store_new(records: Iterable[R | None], *, reason: str, by: User | None) -> None:
    store_many(unsaved(records), by=by, reason=reason)
