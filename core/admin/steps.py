"""What any module can add to a record's page: steps to take, and sections to read."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.db import models
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.urls import reverse

from core.roles import Permission, allowed

Section = Callable[[HttpRequest, Any], str]


@dataclass(frozen=True)
class Step:
    """A button that leads to a form and then to a service.

    `run(record, values, by)` may return a response to send in place of the record's page.
    `initial(record)` fills the form, and `intro` says what will happen. `details(record)` gives components
    to read first. `done` may be a function of the record as it was before the step.
    """

    name: str
    title: str
    run: Callable[[Any, dict[str, Any], User], HttpResponseBase | object]
    form: type[forms.Form] = forms.Form
    permission: Permission = Permission.MANAGE
    offered: Callable[[Any], bool] = lambda record: True
    initial: Callable[[Any], dict[str, Any]] = lambda record: {}
    intro: str = ""
    details: Callable[[Any], list[Any]] = lambda record: []
    done: str | Callable[[Any], str] = "Done."
    primary: bool = False


_steps: dict[type[models.Model], dict[str, Step]] = defaultdict(dict)
_sections: dict[type[models.Model], list[tuple[int, Section]]] = defaultdict(list)
_filters: dict[type[models.Model], list[Any]] = defaultdict(list)
_starts: dict[type[models.Model], tuple[str, str]] = {}


def start_adding_at(model: type[models.Model], url_name: str, invitation: str) -> None:
    """Lead a list's "Add" to a higher layer's page. The empty form stays, and links there by `invitation`."""
    _starts[model] = (url_name, invitation)


def adding_start(model: type[models.Model]) -> tuple[str, str]:
    """The address where adding starts, and the words that invite to it. Empty if that is the form itself."""
    url_name, invitation = _starts.get(model, ("", ""))
    return url_name and reverse(url_name), invitation


def add_filter(model: type[models.Model], list_filter: Any) -> None:
    """Narrow a model's list by what only a higher layer knows."""
    _filters[model].append(list_filter)


def added_filters(model: type[models.Model]) -> list[Any]:
    return _filters[model]


def add_step(model: type[models.Model], *steps: Step) -> None:
    _steps[model].update((step.name, step) for step in steps)


def find_step(model: type[models.Model], name: str) -> Step | None:
    return _steps[model].get(name)


def offered_steps(record: models.Model, user: User) -> list[Step]:
    steps = _steps[type(record)].values()
    return [step for step in steps if allowed(user, step.permission) and step.offered(record)]


def step_url(record: models.Model, name: str) -> str:
    return reverse(f"admin:{record._meta.app_label}_{record._meta.model_name}_step", args=[record.pk, name])


def section(model: type[models.Model], *, order: int = 50) -> Callable[[Section], Section]:
    """Add a section to each record's page. A negative `order` comes before the page's own sections."""

    def register(build: Section) -> Section:
        _sections[model].append((order, build))
        return build

    return register


def with_added_sections(request: HttpRequest, record: models.Model, own: list[Any]) -> list[Any]:
    added = [(order, build(request, record)) for order, build in _sections[type(record)]]
    ordered = sorted([*((0, part) for part in own), *added], key=lambda entry: entry[0])
    return [part for _, part in ordered]
