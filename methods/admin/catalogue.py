"""The list of templates, with their export, import and retirement."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.urls import reverse

from core.admin.components import button, card, joined, link, model_url, paragraph, table
from core.admin.forms import ReasonForm, bound
from core.admin.pages import Menu, form_page, page, show, user_of
from core.admin.records import ReadOnlyAdmin
from core.admin.steps import Step, add_step
from core.api.downloads import download
from core.errors import REFUSALS, Refusal, as_refusal
from core.roles import Permission, allowed
from methods.admin.adding import questions_url, template_or_404
from methods.models import LabTemplate
from methods.services.catalogue import exported, offered_templates
from methods.services.importing import import_template, retire_template
from methods.services.template_files import MAX_FILE_LENGTH


class TemplateFileForm(forms.Form):
    file = forms.FileField(help_text="A template's TOML file. To write one, export the nearest and edit it.")

    def clean_file(self) -> str:
        file = self.cleaned_data["file"]
        if file.size > 4 * MAX_FILE_LENGTH:
            raise forms.ValidationError(f"A template has at most {MAX_FILE_LENGTH:,} characters.")
        try:
            return str(file.read().decode("utf-8"))
        except UnicodeDecodeError as error:
            raise forms.ValidationError("This is not text in UTF-8. Save it in that encoding.") from error


@page("templates/", name="templates", menu=Menu("Register", "Templates", icon="library_books", order=25))
def templates(request: HttpRequest) -> HttpResponseBase:
    manages = allowed(request.user, Permission.MANAGE)
    imported = {one.key: one for one in LabTemplate.objects.filter(retired=False).defer("text")}
    rows = [
        (
            link(questions_url(one), one.name) if manages else one.name,
            one.group,
            one.version,
            one.source,
            link(imported[one.key], "Imported") if one.key in imported else "Built in",
            link(reverse("admin:export_template", args=[one.key]), "Export"),
        )
        for one in offered_templates()
    ]
    tools = [
        button("Import a template", reverse("admin:import_template"), primary=True) if manages else "",
        button("All imported ones", model_url(LabTemplate)),
    ]
    note = "A source that starts with “after” was not checked against that text. No conformity is claimed."
    listed = table(["Template", "Group", "Version", "Source", "Origin", "File"], rows)
    return show(request, "Templates", card("", listed, paragraph(note, quiet=True)), tools=joined(tools))


@page("templates/<slug:key>/export/", name="export_template")
def export(request: HttpRequest, key: str) -> HttpResponseBase:
    return download(exported(template_or_404(key)))


@page("templates/import/", name="import_template", permission=Permission.MANAGE)
def import_file(request: HttpRequest) -> HttpResponseBase:
    back = reverse("admin:templates")

    def run(values: dict[str, Any]) -> HttpResponseBase:
        before = offered_templates()
        try:
            template = import_template(text=values["file"], by=user_of(request))
        except REFUSALS as error:
            raise Refusal(as_refusal(error).describe(), field="file") from error
        state = "already there, so nothing changed" if template in before else "ready to use"
        messages.success(request, f"{template} is {state}.")
        return HttpResponseRedirect(back)

    form, context = bound(TemplateFileForm, request), {"trail": [("Templates", back)]}
    return form_page(request, "Import a template", form, run, submit="Import", cancel=back, context=context)


@admin.register(LabTemplate)
class LabTemplateAdmin(ReadOnlyAdmin[LabTemplate]):
    list_display = ["name", "key", "version", "retired", "updated_at"]
    search_fields = ["name", "key"]
    fieldsets = [(None, {"fields": ["key", "version", "retired"]}), ("File", {"fields": ["text"]})]


add_step(
    LabTemplate,
    Step(
        "retire",
        "Retire",
        form=ReasonForm,
        offered=lambda record: not record.retired,
        run=lambda record, values, by: retire_template(record=record, by=by, **values),
        intro="It will no longer be offered. The models that were made from it stay as they are.",
        done="The template is retired.",
    ),
)
