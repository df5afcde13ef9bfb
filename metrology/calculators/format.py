"""A result rounded and written in each standard form."""

from collections.abc import Mapping
from typing import Any

from metrology.calculators.fields import (
    Fields,
    choice,
    exact,
    known_unit,
    positive,
    probability,
    whole_number,
)
from metrology.rounding import ROUNDINGS, round_result


def calculate(request: Mapping[str, Any]) -> dict[str, Any]:
    fields = Fields(request, known=("value", "uncertainty", "rounding", "digits", "unit", "k", "coverage"))
    rounded = round_result(
        fields.required("value", exact),
        fields.required("uncertainty", exact),
        rounding=fields.optional("rounding", choice(ROUNDINGS), "up"),
        digits=fields.optional("digits", whole_number(1, 6), 2),
        unit=fields.optional("unit", known_unit, ""),
    )
    statement = None
    if "k" in fields or "coverage" in fields:
        statement = rounded.statement(
            k=fields.required("k", positive), coverage=fields.optional("coverage", probability, None)
        )
    return {
        "value": rounded.value,
        "uncertainty": rounded.uncertainty,
        "unit": rounded.unit,
        "separate": rounded.separate,
        "concise": rounded.concise,
        "parenthetical": rounded.parenthetical,
        "plus_minus": rounded.plus_minus,
        "statement": statement,
    }
