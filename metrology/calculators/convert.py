"""A value in another unit."""

from collections.abc import Mapping
from typing import Any

from metrology.calculators.fields import Fields, exact, flag, known_unit
from metrology.errors import in_field
from metrology.numbers import decimal_text
from metrology.units.conversion import convert, symbols_of_pair


def calculate(request: Mapping[str, Any]) -> dict[str, Any]:
    fields = Fields(request, known=("value", "from", "to", "difference"))
    value = fields.required("value", exact)
    difference = fields.optional("difference", flag, False)
    source, target = symbols_of_pair(fields.required("from", known_unit), fields.required("to", known_unit))
    with in_field("to"):
        converted = convert(value, source, target, difference=difference)
    return {"value": decimal_text(converted), "unit": target, "from": source}
