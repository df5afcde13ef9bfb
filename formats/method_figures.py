"""A balance's and a pipette's figures in words, as pages, PDFs and DCCs show them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from metrology.methods.pipettes import CHECK_CONDITIONS
from metrology.numbers import decimal_text
from metrology.rounding import round_result, round_uncertainty

Figures = Mapping[str, Any]


@dataclass(frozen=True)
class Figure:
    key: str
    """What programs know it by."""
    name: str
    value: Fraction
    unit: str
    text: str
    """The value as it is printed. An uncertainty or a minimum weight is rounded up."""
    meaning: str = ""


@dataclass(frozen=True)
class FigureTable:
    title: str
    rows: Sequence[Mapping[str, str]]
    units: Mapping[str, str]
    """By column."""


def figure_groups(figures: Figures | None) -> list[tuple[str, list[Figure]]]:
    """The figures of a balance, or of each of a pipette's points, with a title."""
    if not figures:
        return []
    if figures["method"] == "balance":
        return [("The balance in use", list(_of_balance(figures)))]
    pairs = zip(figures["settings"], figures["given"]["weighings"], strict=True)
    return [(f"Point {number}", _of_setting(*pair)) for number, pair in enumerate(pairs, start=1)]


def figure_tables(figures: Figures | None) -> list[FigureTable]:
    groups = figure_groups(figures)
    if not figures:
        return []
    if figures["method"] == "balance":
        [(title, own)] = groups
        rows = [{"Figure": one.name, "Value": _with_unit(one), "Note": one.meaning} for one in own]
        notes = [{"Figure": "Warning", "Value": "", "Note": text} for text in figures["warnings"]]
        return [FigureTable(title, rows + notes, {}), *_weighing_table(figures)]
    settings = [own for _, own in groups]
    of_water = {"z", *map(_key, CHECK_CONDITIONS)}
    return [
        _by_point(
            "Systematic and random errors",
            [[one for one in own if one.key not in of_water] for own in settings],
        ),
        _by_point("From mass to volume", [[one for one in own if one.key in of_water] for own in settings]),
    ]


def _of_balance(figures: Figures) -> Iterator[Figure]:
    unit, use = figures["unit"], figures["in_use"]

    def size(
        key: str, name: str, value: str | float, meaning: str, *, of: str = unit, digits: int = 2
    ) -> Figure:
        return Figure(
            key,
            name,
            Fraction(decimal_text(value) if isinstance(value, float) else value),
            of,
            _up(value, digits),
            meaning,
        )

    meaning = f"The standard deviation of {figures['weighings']} weighings."
    scatter = size("repeatability", "Repeatability", figures["standard_deviation"], meaning)
    # It is a result and no bound, so it agrees with the criterion of the same name.
    near = round_uncertainty(scatter.value, rounding="nearest", digits=3) if scatter.value else "0"
    yield replace(scatter, text=near)
    if off_centre := figures["eccentricity"]:
        meaning = f"The greatest difference from the centre, at {figures['eccentric_load']} {unit}."
        yield Figure("eccentricity", "Eccentricity", Fraction(off_centre), unit, off_centre, meaning)
    if use:
        meaning = "A reading R that is not corrected has U = U₀ + b·R, at about 95 %."
        yield size("uncertaintyInUseAtZero", "Uncertainty in use, U₀", use["U_at_zero"], meaning, digits=3)
        meaning = (
            f"It holds the balance's errors, and a room that stays within {use['temperature_range']:g} K."
        )
        yield size(
            "uncertaintyInUseSlope", "Uncertainty in use, b", use["global_slope"], meaning, of="1", digits=3
        )
    if least := figures["minimum_weight"]:
        meaning = (
            f"The least net load with an uncertainty in use within {100 * use['requirement']:g} %, "
            f"with a safety factor of {use['safety_factor']:g}."
        )
        yield size("minimumWeight", "Minimum weight", least, meaning, digits=3)
    if least := figures["usp_minimum_weight"]:
        meaning = "2000 times the repeatability, which counts as at least 0.41 d."
        yield size("uspMinimumWeight", "Minimum weight after USP <41>", least, meaning, digits=3)


def _weighing_table(figures: Figures) -> Iterator[FigureTable]:
    """The uncertainty in use at some readings, up to the greatest load."""
    if not (use := figures["in_use"]):
        return
    rows = []
    for share in ("0.001", "0.01", "0.1", "0.5", "1"):
        reading = Fraction(share) * Fraction(figures["greatest_load"])
        expanded = float(use["U_at_zero"]) + use["global_slope"] * float(reading)
        relative = _up(100 * expanded / float(reading))
        rows.append({"Reading": decimal_text(reading), "U in use": _up(expanded), "Relative": relative})
    units = {"Reading": figures["unit"], "U in use": figures["unit"], "Relative": "%"}
    yield FigureTable("The uncertainty of a weighing", rows, units)


def _of_setting(found: Figures, weighed: Figures) -> list[Figure]:
    selected, mean, error, scatter = map(
        Fraction,
        (weighed["selected_volume"], found["mean"], found["systematic_error"], found["standard_deviation"]),
    )

    def volume(key: str, name: str, value: Fraction) -> Figure:
        return Figure(key, name, value, "µL", round_result(value, scatter or selected / 1000).value)

    def share(key: str, name: str, fraction: float) -> Figure:
        value = Fraction(f"{100 * fraction:.12g}")
        return Figure(key, name, value, "%", round_result(value, "0.01").value)

    def exact(key: str, name: str, text: str, unit: str) -> Figure:
        return Figure(key, name, Fraction(text), unit, f"{float(text):.6g}")

    stated = weighed["conditions"]
    return [
        exact("selectedVolume", "Selected", weighed["selected_volume"], "µL"),
        volume("meanVolume", "Mean volume", mean),
        volume("systematicError", "Systematic error", error),
        share("relativeError", "Of the setting", found["relative_error"]),
        volume("randomError", "Random error", scatter),
        share("coefficientOfVariation", "CV", found["coefficient_of_variation"]),
        *(
            exact(_key(name), name.capitalize(), stated[name], unit)
            for name, unit in CHECK_CONDITIONS.items()
        ),
        exact("z", "Z", found["z"], "µL/mg"),
    ]


def _by_point(title: str, settings: Sequence[Sequence[Figure]]) -> FigureTable:
    rows = [
        {"No.": str(number), **{one.name: one.text.replace("-", "−") for one in own}}
        for number, own in enumerate(settings, start=1)
    ]
    return FigureTable(title, rows, {one.name: one.unit for one in settings[0]})


def _key(condition: str) -> str:
    return condition.replace(" t", "T")


def _with_unit(figure: Figure) -> str:
    return figure.text if figure.unit == "1" else f"{figure.text} {figure.unit}"


def _up(value: str | float, digits: int = 2) -> str:
    return round_uncertainty(value, digits=digits) if float(value) else "0"
