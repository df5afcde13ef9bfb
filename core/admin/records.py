"""The bases of every record's admin: a list, a page to read, and forms that save through a service."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.utils import flatten_fieldsets
from django.contrib.admin.views.main import PAGE_VAR
from django.db import models
from django.http import Http404, HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.urls import URLPattern, path, reverse
from django.utils.http import urlencode
from django.utils.text import capfirst

from core.admin.components import (
    button,
    card,
    dropdown,
    facts,
    joined,
    link,
    model_url,
    paragraph,
    plain,
    record_url,
)
from core.admin.forms import Picker, bound, natural_key
from core.admin.lists import BoundedChangeList, BoundedPaginator, mentioning, narrowed
from core.admin.pages import Menu, add_menu, form_page, guarded, show, user_of
from core.admin.steps import (
    added_filters,
    adding_start,
    find_step,
    offered_steps,
    step_url,
    with_added_sections,
)
from core.errors import Conflict, StaleRecord
from core.models import Record
from core.roles import Permission, allowed, require
from core.services.records import locked

if TYPE_CHECKING:
    from django.contrib.admin import ModelAdmin
else:
    from unfold.admin import ModelAdmin

M = TypeVar("M", bound=models.Model)

STALE = (
    "Someone else changed this record while you were editing it, so nothing was saved. What you typed is "
    "still below: open the record in another tab to see their change, and make yours again there."
)


def field_facts(record: models.Model, names: Sequence[str]) -> list[tuple[str, Any]]:
    """Labels and values of the record's fields, for `facts`."""
    fields = {field.name: field for field in record._meta.fields}
    pairs = []
    for field in (fields[name] for name in names if name in fields):
        value = (
            getattr(record, f"get_{field.name}_display")() if field.choices else getattr(record, field.name)
        )
        pairs.append((str(capfirst(field.verbose_name)), value))
    return pairs


class ReadOnlyAdmin(ModelAdmin[M]):
    """A list, and for each record a page with its sections and the steps that are allowed."""

    menu: ClassVar[Menu | None] = None
    read_permission = Permission.VIEW
    add_label = ""
    fold_steps = False
    actions: Any = None
    list_per_page = 50
    show_full_result_count = False
    empty_value_display = "—"

    def __init__(self, model: type[M], admin_site: admin.AdminSite) -> None:
        super().__init__(model, admin_site)
        self.url_prefix = f"{self.opts.app_label}_{self.opts.model_name}"
        self.add_label = self.add_label or f"Add {self.opts.verbose_name}"
        dated = {one.name: one for one in self.opts.fields if isinstance(one, models.DateField)}
        self.list_display = [
            _date_column(dated[name]) if name in dated else name for name in self.list_display
        ]
        if self.menu:
            add_menu(self.menu, f"admin:{self.url_prefix}_changelist", self.read_permission)

    def add_url(self) -> str:
        return adding_start(self.model)[0] or model_url(self.model, "add")

    def heading(self, record: M) -> str:
        return str(record)

    def sections(self, request: HttpRequest, record: M) -> list[Any]:
        default: Any = [field.name for field in self.opts.fields if field.editable and not field.primary_key]
        groups: Any = self.fieldsets or [(None, {"fields": list(self.fields or default)})]
        listed = (
            (title, facts(field_facts(record, flatten_fieldsets([(title, group)]))))
            for title, group in groups
        )
        return [card(title, content) for title, content in listed if content]

    def tools(self, request: HttpRequest, record: M) -> list[Any]:
        """The buttons beside the title."""
        steps = offered_steps(record, user_of(request))
        tools = [button(step.title, step_url(record, step.name), primary=step.primary) for step in steps]
        if self.fold_steps and len(tools) > 1:
            tools = [dropdown("Actions", *tools)]
        if isinstance(record, Record):
            tools.append(button("History", reverse(f"admin:{self.url_prefix}_history", args=[record.pk])))
        return tools

    def has_module_permission(self, request: HttpRequest) -> bool:
        return allowed(request.user, self.read_permission)

    def has_view_permission(self, request: HttpRequest, obj: M | None = None) -> bool:
        return allowed(request.user, self.read_permission)

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: M | None = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: M | None = None) -> bool:
        return False

    def get_list_filter(self, request: HttpRequest) -> list[Any]:
        return [*added_filters(self.model), *super().get_list_filter(request)]

    def get_changelist(self, request: HttpRequest, **_: Any) -> Any:
        return BoundedChangeList

    def get_paginator(self, request: HttpRequest, queryset: Any, per_page: int, *_: Any, **__: Any) -> Any:
        return BoundedPaginator(queryset, per_page, page=request.GET.get(PAGE_VAR, ""))

    def get_search_results(self, request: HttpRequest, queryset: Any, search_term: str) -> tuple[Any, bool]:
        condition = mentioning(self.model, self.get_search_fields(request), search_term)
        return narrowed(queryset, condition) if condition else queryset, False

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest) -> bool:
        """A list can be narrowed to one related record, as in `?instrument__tag=DMM-1`."""
        return lookup.endswith("__tag") or super().lookup_allowed(lookup, value, request)

    def get_urls(self) -> list[URLPattern]:
        step = guarded(self.step_view, self.read_permission)
        ours = path("<str:object_id>/step/<slug:name>/", step, name=f"{self.url_prefix}_step")
        return [ours, *super().get_urls()]

    def find(self, request: HttpRequest, object_id: str) -> M:
        record = self.get_object(request, object_id)
        if record is None:
            raise Http404(f"There is no such {self.opts.verbose_name}.")
        return record

    def trail(self, record: M | None = None) -> dict[str, Any]:
        """The context for the links above a page."""
        trail = [(capfirst(self.opts.verbose_name_plural), model_url(self.model))]
        return {"trail": [*trail, (str(record), record_url(record))] if record else trail}

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> Any:
        return guarded(self.record_view, self.read_permission)(request, object_id)

    def history_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> Any:
        query = urlencode({"kind": self.opts.label_lower, "record": object_id})
        return HttpResponseRedirect(f"{reverse('admin:audit_trail')}?{query}")

    def record_view(self, request: HttpRequest, object_id: str) -> HttpResponseBase:
        record = self.find(request, object_id)
        sections = with_added_sections(request, record, self.sections(request, record))
        tools = joined(self.tools(request, record))
        return show(request, self.heading(record), *sections, tools=tools, context=self.trail())

    def step_view(self, request: HttpRequest, object_id: str, name: str) -> HttpResponseBase:
        record, step = self.find(request, object_id), find_step(self.model, name)
        if step is None:
            raise Http404("There is no such step.")
        require(request.user, step.permission)
        if request.method != "POST" and not step.offered(record):
            raise Conflict(f"“{step.title}” is not possible for {record} now.")

        def run(values: dict[str, Any]) -> HttpResponseBase:
            if not step.offered(record):
                raise Conflict(f"“{step.title}” is no longer possible for {record}.")
            done = step.done if isinstance(step.done, str) else step.done(record)
            outcome = step.run(record, values, user_of(request))
            if isinstance(outcome, HttpResponseBase):
                return outcome
            messages.success(request, done)
            return HttpResponseRedirect(record_url(record))

        form = bound(step.form, request, initial=step.initial(record))
        intro = joined([*step.details(record), step.intro and paragraph(step.intro)])
        options: dict[str, Any] = {"intro": intro, "submit": step.title, "cancel": record_url(record)}
        title = f"{step.title}: {self.heading(record)}"
        return form_page(request, title, form, run, context=self.trail(record), fieldsets=(), **options)


class ServiceForm(forms.ModelForm[Any]):
    """Reads what was typed, and leaves the record and its rules to the service."""

    seen_revision = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def _post_clean(self) -> None:
        return


class ServiceAdmin(ReadOnlyAdmin[M]):
    """An admin that also adds and edits records, through `save_service(record=, by=, **fields)`."""

    save_service: ClassVar[Callable[..., Any]]
    write_permission = Permission.REGISTER
    form: Any = ServiceForm
    editable = True
    form_intro = ""

    def initial_values(self, request: HttpRequest, record: M | None) -> dict[str, Any]:
        """What the form starts with, beside the record's own fields."""
        return {}

    def service_values(
        self, request: HttpRequest, record: M | None, values: dict[str, Any]
    ) -> dict[str, Any]:
        """What the service is given for the form's values."""
        return values

    def save(self, request: HttpRequest, record: M | None, values: dict[str, Any]) -> HttpResponseBase:
        values = self.service_values(request, record, values)
        # Read from the class, so that a plain function is not bound as a method.
        saved = type(self).save_service(record=record, by=user_of(request), **values)
        messages.success(request, f"{saved} is saved.")
        return HttpResponseRedirect(record_url(saved))

    def has_add_permission(self, request: HttpRequest) -> bool:
        return allowed(request.user, self.write_permission)

    def may_edit(self, request: HttpRequest, record: M) -> bool:
        return self.editable and allowed(request.user, self.write_permission)

    def tools(self, request: HttpRequest, record: M) -> list[Any]:
        tools = super().tools(request, record)
        if self.may_edit(request, record):
            tools.append(button("Edit", reverse(f"admin:{self.url_prefix}_edit", args=[record.pk])))
        return tools

    def get_urls(self) -> list[URLPattern]:
        view = guarded(self.edit_view, self.write_permission)
        edit = [path("<str:object_id>/edit/", view, name=f"{self.url_prefix}_edit")] if self.editable else []
        return [*edit, *super().get_urls()]

    def add_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        return guarded(self.form_view, self.write_permission)(request, None)

    def edit_view(self, request: HttpRequest, object_id: str) -> HttpResponseBase:
        return self.form_view(request, self.find(request, object_id))

    def form_view(self, request: HttpRequest, record: M | None) -> HttpResponseBase:
        if record is None and not self.has_add_permission(request):
            raise Conflict(f"{capfirst(self.opts.verbose_name_plural)} are not added by hand.")

        def run(values: dict[str, Any]) -> HttpResponseBase:
            seen = values.pop("seen_revision", None)
            if (
                record is not None
                and self.revision(record if record._state.adding else locked(record)) != seen
            ):
                raise StaleRecord(STALE)
            return self.save(request, record, values)

        start, invitation = adding_start(self.model)
        return form_page(
            request,
            f"Edit {record}" if record else self.add_label,
            self.build_form(request, record),
            run,
            intro=paragraph(link(start, invitation)) if start and record is None else self.form_intro,
            cancel=record_url(record) if record else model_url(self.model),
            fieldsets=self.fieldsets or (),
            context=self.trail(record),
        )

    def revision(self, record: M) -> int | None:
        """A number that changes whenever the record does."""
        return record.revision if isinstance(record, Record) else None

    def build_form(self, request: HttpRequest, record: M | None) -> forms.BaseForm:
        names = flatten_fieldsets(self.fieldsets or [(None, {"fields": self.fields or ()})])
        base: Any = (
            self.form if issubclass(self.form, ServiceForm) else type("Form", (ServiceForm, self.form), {})
        )
        stored = {field.name for field in (*self.opts.fields, *self.opts.many_to_many)}
        names = [name for name in names if name in stored or name in base.declared_fields]
        form_class = forms.modelform_factory(self.model, base, fields=names, formfield_callback=_form_field)
        initial: dict[str, Any] = request.GET.dict()
        if record is not None:
            pickers = [name for name, field in form_class.base_fields.items() if isinstance(field, Picker)]
            initial = {name: getattr(record, name, None) for name in pickers}
            initial["seen_revision"] = self.revision(record)
        return bound(
            form_class, request, instance=record, initial=initial | self.initial_values(request, record)
        )


def _date_column(field: "models.DateField[Any, Any]") -> Any:
    """A list's column that writes a date as every other page does."""

    @admin.display(description=field.verbose_name, ordering=field.name)
    def column(record: models.Model) -> str:
        return plain(getattr(record, field.name))

    return column


def _form_field(field: Any, **options: Any) -> Any:
    if isinstance(field, models.ForeignKey) and natural_key(field.related_model):
        return field.formfield(form_class=Picker, **options)
    return field.formfield(**options)
