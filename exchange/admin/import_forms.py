"""The forms of an import: choosing a file, and saying how it is to be read."""

from typing import Any

from django import forms
from django.http import HttpRequest

from calibration.models import Instrument, Location
from core.admin.components import words
from core.admin.forms import Fieldsets, Picker
from exchange.models import ColumnMapping, Import, ImportKind
from exchange.services.imports.options import OPTIONS, OPTIONS_OF_KIND
from exchange.services.imports.running import IMPORTERS
from formats.options import IGNORE
from traceability.models import Laboratory

_OF_READING = ("dates", "decimal", "encoding", "sheet", "timezone", "temperature_unit")
_PICKED: dict[str, Any] = {"instrument": Instrument, "location": Location, "laboratory": Laboratory}
_LABELS = {
    "sheet": "Worksheet",
    "dates": "Order of dates",
    "decimal": "Decimal mark",
    "timezone": "Time zone",
}
_CHOICES = {
    "dmy": "Day first (31/12/2025)",
    "mdy": "Month first (12/31/2025)",
    "ymd": "Year first (25/12/31)",
    ".": "Point (1.5)",
    ",": "Comma (1,5)",
}
_MAX_COLUMNS = 100


class UploadForm(forms.Form):
    kind = forms.ChoiceField(label="What the file holds", choices=ImportKind.choices)
    file = forms.FileField(
        help_text="CSV, TSV, xlsx, xls or ods. A certificate is XML, or a PDF that embeds it."
    )
    mapping = forms.ModelChoiceField(
        ColumnMapping.objects.all(),
        label="Kept columns",
        required=False,
        empty_label="None: read the headings",
    )


class ReadingForm(forms.Form):
    """The options of the import's kind, and a choice for each column of the file."""

    def __init__(self, request: HttpRequest, record: Import) -> None:
        super().__init__(request.POST if request.method == "POST" else None, initial=record.options)
        self._record = record
        self._options = [name for name in OPTIONS_OF_KIND[record.kind] if name != "skip_bad_rows"]
        self._columns = {f"column_{index}": one for index, one in enumerate(_columns(record)[:_MAX_COLUMNS])}
        for name in self._options:
            self.fields[name] = _option_field(name)
        for name, column in self._columns.items():
            self.fields[name] = self._column_field(column)
        if self._columns:
            self.fields["keep_mapping"] = forms.CharField(
                label="Keep my choices as",
                required=False,
                max_length=100,
                help_text="A name, to use them for the next file with this layout.",
            )

    def _column_field(self, column: dict[str, str]) -> forms.Field:
        meanings = {name: words(name.replace(".", " ")) for name in IMPORTERS[self._record.kind].fields}
        unread = (
            "Kept as a note" if self._record.kind in (ImportKind.REGISTER, ImportKind.HISTORY) else "Not used"
        )
        understood = meanings.get(column["field"], words(column["field"]) or unread)
        choices = sorted((meanings | {IGNORE: "Ignore"}).items(), key=lambda choice: choice[1])
        return forms.ChoiceField(
            label=column["label"],
            required=False,
            initial=self._record.options.get("columns", {}).get(column["key"]),
            choices=[("", "Automatic" if self._is_mapped(column) else f"{understood} (automatic)"), *choices],
        )

    def _is_mapped(self, column: dict[str, str]) -> bool:
        return column["key"] in self._record.options.get("columns", {})

    def options(self) -> dict[str, Any]:
        """What was chosen, as the import's options."""
        values = self.cleaned_data
        chosen = {
            name: str(values[name] or "") if name in _PICKED else values[name] for name in self._options
        }
        columns = self._record.options.get("columns", {})
        columns = columns | {column["key"]: values[name] for name, column in self._columns.items()}
        return chosen | {"columns": {key: field for key, field in columns.items() if field}}

    def groups(self) -> Fieldsets:
        """The form's fieldsets. The one that the file was refused for is unfolded."""
        reading = [name for name in self._options if name in _OF_READING]
        asked = (self._record.error or {}).get("option") in reading
        title = "Quantities" if self._record.kind == ImportKind.CERTIFICATE else "Columns"
        return [
            (None, {"fields": [name for name in self._options if name not in _OF_READING]}),
            ("Dates, numbers and text", {"fields": reading, "classes": [] if asked else ["collapse"]}),
            (title, {"fields": [*self._columns, "keep_mapping"]}),
        ]


def _columns(record: Import) -> list[dict[str, str]]:
    """The file's columns, for the form to offer.

    A column is known by its heading, which outlasts a change of order, unless another has it too.
    """
    if record.kind == ImportKind.CERTIFICATE:
        names = {key: key for key in record.options.get("columns", {})}
        for one in record.report.get("unmapped", ()):
            names[one["key"]] = f"{one['key']} {one['name']} ({' '.join(one['values'][:3])} {one['unit']})"
        return [{"key": key, "label": label, "field": ""} for key, label in names.items()]
    columns = record.report.get("columns", ())
    headings = [one["heading"] for one in columns]
    return [
        {
            "key": one["heading"]
            if one["heading"] and headings.count(one["heading"]) == 1
            else one["letter"],
            "label": f"{one['letter']} · {one['heading']}",
            "field": one["field"],
        }
        for one in columns
    ]


def _option_field(name: str) -> forms.Field:
    option = OPTIONS[name]
    about: dict[str, Any] = {
        "required": False,
        "label": _LABELS.get(name),
        "help_text": option.metadata["help"],
    }
    if name in _PICKED:
        return Picker(_PICKED[name]._default_manager.all(), **about)
    if option.default is False:
        return forms.BooleanField(**about)
    if choices := option.metadata["choices"]:
        named = [(choice, _CHOICES.get(choice, words(choice))) for choice in choices]
        return forms.ChoiceField(choices=[("", "Automatic"), *named], **about)
    return forms.CharField(max_length=2000, **about)
