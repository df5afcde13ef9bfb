"""Plots drawn on the server as SVG. All text is escaped, and the colours follow the page's theme."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.html import conditional_escape
from django.utils.safestring import SafeString

from core.admin.components import Tone, paragraph
from core.admin.markup import render_component
from core.admin.scales import Scale, Value, is_drawable

WIDTH, LEFT, RIGHT, TOP, BOTTOM = 720, 96, 24, 14, 46
DASHES = ("", "7 4", "2 3", "10 3 2 3", "12 6")
SERIES_TONES = ("info", "warn", "good", "bad", "plain")


@dataclass(frozen=True)
class Line:
    """A line through `points` (x, y). Lines differ by their dashes as well as their colour."""

    label: str
    points: Sequence[tuple[Value, float]]
    tone: Tone | None = None


@dataclass(frozen=True)
class Level:
    """A horizontal line across the plot, such as a limit."""

    label: str
    y: float
    tone: Tone | None = "plain"


@dataclass(frozen=True)
class Band:
    """A shaded band through `points` (x, lower, upper)."""

    label: str
    points: Sequence[tuple[Value, float, float]]
    tone: Tone | None = "plain"


@dataclass(frozen=True)
class Points:
    """Markers at (x, y), or (x, y, half the error bar). Bad ones are crosses, doubtful ones diamonds."""

    label: str
    points: Sequence[tuple[Any, ...]]
    tone: Tone | None = "info"


@dataclass(frozen=True)
class Bar:
    """A bar from `start` to `value`, with `text` beside it."""

    label: Any
    value: float
    text: Any = ""
    tone: Tone = "info"
    start: float = 0.0


Series = Line | Level | Band | Points


@dataclass(frozen=True)
class _PathGroup:
    """SVG paths, by kind, that share a colour and dashes."""

    paths: dict[str, str]
    tone: str
    dashes: str


def plot(
    *series: Series,
    title: str,
    x_label: str = "",
    y_label: str = "",
    height: int = 280,
    x_ticks: Sequence[tuple[float, str]] = (),
) -> SafeString:
    """Plot series on shared axes, with a legend.

    `x_ticks` name places on the x axis. Series that share a label share their look and legend entry.
    """
    places = [place for each in series for place in _extent(each)]
    xs, ys = [x for x, _ in places if x is not None], [y for _, y in places]
    if not xs:
        return paragraph("There is nothing to plot yet.", quiet=True)
    x = Scale.over(xs, LEFT, WIDTH - RIGHT)
    y = Scale.over(ys, height - BOTTOM, TOP)
    labels = list(dict.fromkeys(each.label for each in series))
    groups, legend = [], {}
    for each in series:
        index = labels.index(each.label)
        look = (each.tone or SERIES_TONES[index % len(SERIES_TONES)], DASHES[index % len(DASHES)])
        paths = _paths(each, x, y)
        if any(paths.values()):
            groups.append(_PathGroup(paths, *look))
            legend[each.label] = _PathGroup(_legend_paths(each), *look)
    return render_component(
        "plot",
        width=WIDTH,
        height=height,
        title=title,
        grid=_grid(y, height),
        axis_texts=_axis_texts(x, y, x_ticks or x.ticks(), x_label, height),
        y_label=y_label,
        y_middle=(TOP + height - BOTTOM) // 2,
        groups=groups,
        legend=[(label, group) for label, group in legend.items() if label],
    )


def bars(entries: Iterable[Bar], *, most: float | None = None) -> SafeString:
    """Horizontal bars in the order given, on one scale that reaches at least to `most`."""
    drawable = [bar for bar in entries if is_drawable(bar.start, bar.value)]
    if not drawable:
        return paragraph("There is nothing to plot yet.", quiet=True)
    ends = [float(end) for bar in drawable for end in (bar.start, bar.value)]
    low, high = min(ends), max(*ends, most if most is not None else ends[0])
    share = 100 / ((high - low) or 1)
    rows = []
    for bar in drawable:
        left, right = sorted([float(bar.start), float(bar.value)])
        rows.append(
            {
                "label": conditional_escape(bar.label),
                "text": conditional_escape(bar.text or f"{bar.value:.4g}"),
                "tone": bar.tone,
                "left": f"{(left - low) * share:.2f}",
                "width": f"{(right - left) * share:.2f}",
            }
        )
    return render_component("bars", bars=rows)


def _usable(series: Line | Band | Points) -> list[tuple[Any, ...]]:
    rows = [
        row[:2] if isinstance(series, Points) and not is_drawable(*row[2:]) else row for row in series.points
    ]
    return [(row[0], *map(float, row[1:])) for row in rows if is_drawable(*row)]


def _extent(series: Series) -> Iterator[tuple[Value | None, float]]:
    if isinstance(series, Level):
        if is_drawable(series.y):
            yield None, float(series.y)
        return
    for x, *ys in _usable(series):
        if isinstance(series, Points) and len(ys) == 2:
            ys = [ys[0] - ys[1], ys[0] + ys[1]]
        yield from ((x, y) for y in ys)


def _polyline(places: Iterable[tuple[float, float]]) -> str:
    steps = "L".join(f"{x:.1f} {y:.1f}" for x, y in places)
    return f"M{steps}" if steps else ""


def _paths(series: Series, x: Scale, y: Scale) -> dict[str, str]:
    """The SVG path data of a series, by the kind of path."""
    if isinstance(series, Level):
        return {"line": f"M{LEFT} {y(series.y):.1f}H{WIDTH - RIGHT}" if is_drawable(series.y) else ""}
    rows = _usable(series)
    if isinstance(series, Line):
        return {"line": _polyline((x(at), y(value)) for at, value in rows)}
    if isinstance(series, Band):
        outline = [(x(at), y(low)) for at, low, _ in rows] + [(x(at), y(high)) for at, _, high in rows[::-1]]
        return {"band": _polyline(outline) + "Z" if rows else ""}
    whiskers = "".join(
        f"M{x(at) - 4:.1f} {y(value - spread):.1f}h8m-4 0V{y(value + spread):.1f}m-4 0h8"
        for at, value, spread in (row for row in rows if len(row) == 3)
    )
    markers = "".join(_marker(x(row[0]), y(row[1]), series.tone) for row in rows)
    return {"whisker": whiskers, "marker": markers}


def _marker(x: float, y: float, tone: Tone | None) -> str:
    shapes = {"bad": "m-4-4l8 8m0-8l-8 8", "warn": "m0-4l4 4l-4 4l-4-4z"}
    return f"M{x:.1f} {y:.1f}" + shapes.get(tone or "", "m-2.5 0a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0")


def _legend_paths(series: Series) -> dict[str, str]:
    if isinstance(series, Points):
        return {"marker": _marker(14, 7, series.tone)}
    return {"band": "M2 2h24v10h-24z"} if isinstance(series, Band) else {"line": "M0 7h28"}


def _grid(y: Scale, height: int) -> str:
    """The path of the horizontal grid lines and both axes."""
    lines = "".join(f"M{LEFT} {y(value):.1f}H{WIDTH - RIGHT}" for value, _ in y.ticks())
    return f"{lines}M{LEFT} {TOP}V{height - BOTTOM}H{WIDTH - RIGHT}"


def _axis_texts(
    x: Scale, y: Scale, x_ticks: Sequence[tuple[float, str]], x_label: str, height: int
) -> list[tuple[str, str, str, str]]:
    """The tick labels and the label of the x axis, as (x, y, anchor, text)."""
    texts: list[tuple[float, float, str, str]] = [
        (LEFT - 8, y(value) + 4, "end", text) for value, text in y.ticks()
    ]
    texts += [(x(value), height - BOTTOM + 18, "middle", text) for value, text in x_ticks]
    texts.append(((LEFT + WIDTH - RIGHT) / 2, height - 6, "middle", x_label))
    return [(f"{left:.1f}", f"{top:.1f}", anchor, text) for left, top, anchor, text in texts]
