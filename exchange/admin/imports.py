"""Importing a file: upload, preview, confirm."""

from collections.abc import Mapping
from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.middleware.csrf import get_token
from django.urls import reverse
from django.utils.html import format_html

from core.admin.components import (
    Tone,
    badge,
    bullets,
    button,
    card,
    facts,
    folded,
    joined,
    notice,
    paragraph,
    record_url,
    table,
    words,
)
from core.admin.forms import attempt, bound, form_html
from core.admin.pages import Menu, form_page, page, show, user_of
from core.admin.records import ReadOnlyAdmin
from core.errors import Refusal
from core.roles import Permission, allowed
from decisions.models import Check
from exchange.admin.import_forms import ReadingForm, UploadForm
from exchange.models import Import
from exchange.services.imports.mappings import keep_mapping
from exchange.services.imports.running import IMPORTERS
from exchange.services.imports.summaries import counts_in_words, what_was_read
from exchange.services.imports.uploads import progress_of, rerun_import, upload_file

_TONES: dict[str, Tone] = {Import.Status.IMPORTED: "good", Import.Status.REFUSED: "bad"}
_SAMPLE = ("row", "tag", "model", "serial", "location", "interval", "calibrated_on", "due_on", "status")
_ACTIONS = {"created": "New", "updated": "Changed"}


@page(
    "import/",
    name="import",
    permission=Permission.SUBMIT,
    menu=Menu("Files", "Import a file", icon="upload_file", order=10),
)
def upload(request: HttpRequest) -> HttpResponseBase:
    def run(values: dict[str, Any]) -> HttpResponseBase:
        kind, file, mapping = values["kind"], values["file"], values["mapping"]
        if mapping and mapping.kind != kind:
            raise Refusal(
                f"These columns are for another kind of file: {mapping.get_kind_display()}.", field="mapping"
            )
        options = {"columns": mapping.columns} if mapping else {}
        record = upload_file(
            kind=kind, name=file.name, data=file.read(), options=options, dry_run=True, by=user_of(request)
        )
        return HttpResponseRedirect(record_url(record))

    intro = "You will see how the file was read, and what would change, before anything is stored."
    form = bound(UploadForm, request, initial=request.GET.dict())
    return form_page(request, "Import a file", form, run, intro=intro, submit="Preview")


@admin.register(Import)
class ImportAdmin(ReadOnlyAdmin[Import]):
    menu = Menu("Files", "Past imports", icon="folder_open", order=20)
    list_display = ["name", "kind", "state", "outcome", "created_by", "created_at"]
    list_filter = ["kind", "status"]
    search_fields = ["file__name"]
    ordering = ["-pk"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Import]:
        return (
            super().get_queryset(request).select_related("file", "created_by", "job").defer("file__content")
        )

    @admin.display(description="File")
    def name(self, record: Import) -> str:
        return record.file.name

    @admin.display(description="Status", ordering="status")
    def state(self, record: Import) -> str:
        return badge(record.get_status_display(), _TONES.get(record.status, "info"))

    def outcome(self, record: Import) -> str:
        return counts_in_words(record.report) if record.status == Import.Status.IMPORTED else ""

    def record_view(self, request: HttpRequest, object_id: str) -> HttpResponseBase:
        record = self.find(request, object_id)
        title = f"{record.get_kind_display()}: {record.file.name}"
        if progress := progress_of(record):
            response = show(request, title, _progress(progress), context=self.trail())
            response["Refresh"] = f"1; url={request.path}"
            return response
        if "confirm" in request.POST:
            options = {"skip_bad_rows": request.POST["confirm"] == "skip"}
            rerun_import(record=record, options=options, dry_run=False, by=user_of(request))
            return HttpResponseRedirect(request.path)
        form = ReadingForm(request, record)
        if attempt(form, lambda values: _preview_again(request, record, form)):
            return HttpResponseRedirect(request.path)
        may_act = record.status != Import.Status.IMPORTED and allowed(
            request.user, IMPORTERS[record.kind].permission
        )
        choices = form_html(request, form, submit="Preview again", fieldsets=form.groups())
        parts = [
            _verdict(request, record, may_act=may_act),
            *_findings(record.report),
            may_act and card("How the file is read", choices),
            *_contents(record.report),
        ]
        original = button("The file", reverse("files-detail", args=[record.file_id]))
        return show(request, title, *parts, tools=original, context=self.trail())


def _preview_again(request: HttpRequest, record: Import, form: ReadingForm) -> Import:
    options, by = form.options(), user_of(request)
    if name := form.cleaned_data.get("keep_mapping"):
        keep_mapping(name=name, kind=record.kind, columns=options["columns"], by=by)
    return rerun_import(record=record, options=options, dry_run=True, by=by)


def _progress(progress: Mapping[str, Any]) -> str:
    done, total = progress["done"], progress["total"]
    amount = format_html(' value="{}" max="{}"', str(done), str(total)) if total else ""
    bar = format_html(
        '<progress aria-label="Progress" style="width: 100%; appearance: auto"{}></progress>', amount
    )
    count = f": {done:,} of {total:,}" if total else "…"
    return card(f"{progress['stage']}{count}", bar, "You can leave this page. The work goes on without it.")


def _verdict(request: HttpRequest, record: Import, *, may_act: bool) -> str:
    """What the user must know first, with the button that imports if nothing stands in the way."""
    report = record.report
    if record.status == Import.Status.IMPORTED:
        checks = joined((Check(pk=pk) for pk in report["checks"]), ", ")
        return notice(
            f"Imported: {counts_in_words(report)}.", checks and paragraph("See", checks), tone="good"
        )
    if report.get("obstacles"):
        return notice("Settle this below, then preview again", bullets(report["obstacles"]), tone="warn")
    if record.error and record.error["code"] != "rejected_rows":
        return notice("The file cannot be imported as it is", record.error["message"], tone="bad")
    title = f"Nothing is stored yet: {counts_in_words(report)}."
    if not report["created"] + report["updated"] and record.kind != "log":
        return notice(
            title, "Importing it would change nothing.", tone="warn" if report["rejected"] else "info"
        )
    if report["rejected"]:
        advice = "Correct the file and upload it again, or import it without the rejected rows."
        return notice(
            title, advice, may_act and _confirm(request, "skip", "Import the good rows"), tone="warn"
        )
    return notice(title, may_act and _confirm(request, "all", "Import"))


def _confirm(request: HttpRequest, value: str, text: str) -> str:
    return format_html(
        '<form method="post"><input type="hidden" name="csrfmiddlewaretoken" value="{}">'
        '<button class="t-button t-primary" name="confirm" value="{}">{}</button></form>',
        get_token(request),
        value,
        text,
    )


def _findings(report: Mapping[str, Any]) -> list[Any]:
    rejected, changes = report.get("rejected", ()), report.get("changes", ())
    causes = table(
        ["Row", "Column", "Cause"], ([one["row"], one["column"], one["cause"]] for one in rejected)
    )
    listed = table(
        ["Row", "", "Record", "Details"],
        ([one["row"], _ACTIONS[one["action"]], one["subject"], one["detail"]] for one in changes),
    )
    counted = sum(one["row"] is not None for one in changes)
    cut = 0 < counted < report.get("created", 0) + report.get("updated", 0)
    more = paragraph("Only the first are listed.", quiet=True)
    return [
        rejected and card("Rejected rows", causes, report["rejected_count"] > len(rejected) and more),
        report.get("warnings") and card("Warnings", bullets(report["warnings"])),
        changes and card("", folded("New and changed", listed, cut and more, opened=len(changes) <= 25)),
    ]


def _contents(report: Mapping[str, Any]) -> list[Any]:
    """A sample of what was read, by which to see that dates and numbers were understood."""
    records = [one for one in report.get("rows", ()) if isinstance(one, dict)]
    names = [*_SAMPLE, "tolerance_understood_as"]
    if not records:
        records = report.get("points", ())[:20]
        names = ["member", "nominal", "readings", "unit", "tolerance", "lower", "upper", "judge"]
        names += ["uncertainty", "k", "phase"]
    names = [name for name in names if any(one.get(name) for one in records)]
    sample = records and table(
        list(map(words, names)), ([one.get(name) for name in names] for one in records)
    )
    about = facts(what_was_read(report))
    skipped = report.get("skipped", ())
    left_out = table(["Row", "Text"], ([one["row"], one["text"]] for one in skipped))
    return [
        (about or sample) and card("What was read first", about, sample),
        skipped and card("", folded("Rows that hold no record", left_out)),
    ]
