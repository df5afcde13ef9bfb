"""A field for several standards at once."""

from typing import Any

from django import forms

from calibration.models import Instrument
from core.admin.forms import PickerWidget


class StandardsField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        help_text = "A tag, or several with ; between them."
        super().__init__(required=False, widget=PickerWidget(Instrument), help_text=help_text, **options)

    def clean(self, value: Any) -> list[Instrument]:
        tags = [tag.strip() for tag in super().clean(value).split(";") if tag.strip()]
        found = Instrument.objects.in_bulk(tags, field_name="tag")
        if unknown := [tag for tag in tags if tag not in found]:
            raise forms.ValidationError(f"There is no instrument “{unknown[0]}”.")
        return list(found.values())
