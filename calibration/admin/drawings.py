"""A diagram drawn with its bands, and a model's nested ranges as bars."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from django.utils.safestring import SafeString

from calibration.admin.fields import corrections_field, diagram_field
from calibration.models import DeviceModel, DiagramVersion
from calibration.services.specifications import measurand_safety
from core.admin.components import Tone, card, columns, folded, joined, paragraph, words
from core.admin.plots import Band, Bar, Points, Series, bars, plot
from metrology.diagrams.corrections import Correction
from metrology.diagrams.diagram import Diagram, belongs_to
from metrology.diagrams.rows import Row
from metrology.errors import InputError
from metrology.ranges import Range, parse_ranges
from metrology.rounding import round_uncertainty
from metrology.units import converted

MAX_PLOTS, MAX_BANDS, STEPS = 6, 12, 20
_LAYER_TONES: dict[str, Tone] = {"Storage": "plain", "Safety": "warn", "Usage": "good", "Measuring": "good"}


def diagram_card(model: DeviceModel, version: DiagramVersion | None, *, title: str = "Diagram") -> SafeString:
    if version is None or not (version.rows or version.corrections):
        return card(
            title, paragraph("There is no diagram, so each point needs its own tolerance.", quiet=True)
        )
    diagram = version.parse(model)
    groups: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for row in diagram.rows:
        groups[row.function, row.unit].append(row)
    plots = [_band_plot(rows, diagram.corrections) for rows in list(groups.values())[:MAX_PLOTS]]
    corrections = corrections_field().display([_rounded(one) for one in version.corrections])
    return card(
        f"{title}, version {version.version}",
        columns(*plots),
        diagram_field().display(version.rows),
        version.corrections and folded("Assigned values and corrections", corrections, opened=True),
    )


def ranges_card(model: DeviceModel, version: DiagramVersion | None) -> SafeString:
    """A card of each quantity's nested ranges: storage, then safety, then usage."""
    diagram = version.parse(model) if version else Diagram()
    layers: dict[str, list[tuple[str, Range]]] = defaultdict(list)
    stated = [("Storage", parse_ranges(model.storage)), ("Safety", parse_ranges(model.safety))]
    for label, ranges in [*stated, *(("Usage", row.usage) for row in diagram.rows)]:
        for name, limits in ranges.items():
            layers[name].append((label, limits))
    for function, safe in measurand_safety(model, diagram).items():
        measuring = [("Measuring", row.measuring_range) for row in diagram.rows_of(function)]
        layers[function or "Measurand"] = [("Safety", safe), *measuring]
    drawn = [
        joined([paragraph(words(name)), _nested(list(dict.fromkeys(found)))])
        for name, found in layers.items()
    ]
    return card("Ranges", *drawn) if drawn else SafeString()


def _rounded(correction: Mapping[str, Any]) -> Mapping[str, Any]:
    """A correction for reading: a u that was worked out has two digits. The form keeps them all."""
    u = str(correction.get("standard_uncertainty") or "")
    is_long = re.fullmatch(r"[\d.]+([eE][+-]?\d+)?", u) and len(Decimal(u).normalize().as_tuple().digits) > 4
    return {**correction, "standard_uncertainty": round_uncertainty(u)} if is_long else correction


def _band_plot(rows: Sequence[Row], corrections: Sequence[Correction]) -> SafeString:
    first = rows[0]
    series = [_band(row) for row in rows[:MAX_BANDS]]
    own = [one for one in corrections if any(belongs_to(row, one.key) for row in rows)]
    series.append(Points("Correction ± 2u", [_correction(one, first.unit) for one in own], "warn"))
    name = f"{first.function or 'Value'} ({first.unit})"
    return plot(*series, title=f"Bands of {name}", x_label=name, y_label=f"Band ({first.unit})", height=240)


def _correction(one: Correction, unit: str) -> tuple[Fraction, ...]:
    sizes = (one.correction, 2 * one.standard_uncertainty)
    return converted(one.at, one.unit, unit), *(
        converted(size, one.unit, unit, difference=True) for size in sizes
    )


def _band(row: Row) -> Series:
    label = f"{row.measuring_range}{f', {row.within}' if row.within else ''}"
    if row.low == row.high:
        return Points("Tolerance", [(row.low, 0, row.half_width(row.low, row.unit))])
    outline = []
    for step in range(STEPS + 1):
        value = row.low + (row.high - row.low) * step / STEPS
        try:
            limits = row.limits(value, row.unit)
        except InputError:
            continue  # A band in per cent of the reading has no width at zero.
        lower, upper = (
            0.0 if limit is None else float(limit - value) for limit in (limits.lower, limits.upper)
        )
        outline.append((value, lower, upper))
    return Band(label, outline, tone=None)


def _nested(layers: Sequence[tuple[str, Range]]) -> SafeString:
    """Draw nested ranges as bars. An open end reaches as far as the furthest stated one."""
    unit = next((limits.unit for _, limits in layers if limits.unit), "")
    try:
        ends = [[_in_unit(end, one.unit, unit) for end in (one.low, one.high)] for _, one in layers]
    except InputError:
        return paragraph("; ".join(f"{label}: {limits}" for label, limits in layers))
    stated = [end for pair in ends for end in pair if end is not None]
    return bars(
        Bar(
            label,
            max(stated) if high is None else high,
            str(limits),
            _LAYER_TONES[label],
            min(stated) if low is None else low,
        )
        for (label, limits), (low, high) in zip(layers, ends, strict=True)
    )


def _in_unit(end: Fraction | None, source: str, target: str) -> float | None:
    return None if end is None else float(converted(end, source or target, target))
