"""Plots drawn on the server as SVG. All text is escaped, and the colours follow the page's theme."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from core.admin.components import Tone, joined, paragraph
from core.admin.scales import Scale, Value, is_drawable

WIDTH, LEFT, RIGHT, TOP, BOTTOM = 720, 96, 24, 14, 46
DASHES = ("", "7 4", "2 3", "10 3 2 3", "12 6")
SERIES_TONES = ("info", "warn", "good", "bad", "plain")


@dataclass(frozen=True)
class Line:
    """`points` are (x, y). Lines differ by their dashes as well as their colour."""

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
    """`points` are (x, lower, upper)."""

    label: str
    points: Sequence[tuple[Value, float, float]]
    tone: Tone | None = "plain"


@dataclass(frozen=True)
class Points:
    """`points` are (x, y), or (x, y, half the error bar). Bad ones are crosses, doubtful ones diamonds."""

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


def plot(
    *series: Series,
    title: str,
    x_label: str = "",
    y_label: str = "",
    height: int = 280,
    x_ticks: Sequence[tuple[float, str]] = (),
) -> SafeString:
    """`x_ticks` name places on the x axis. Series that share a label share their look and legend entry."""
    places = [place for each in series for place in _extent(each)]
    xs, ys = [x for x, _ in places if x is not None], [y for _, y in places]
    if not xs:
        return paragraph("There is nothing to plot yet.", quiet=True)
    x = Scale.over(xs, LEFT, WIDTH - RIGHT)
    y = Scale.over(ys, height - BOTTOM, TOP)
    labels = list(dict.fromkeys(each.label for each in series))
    marks, keys = [], {}
    for each in series:
        index = labels.index(each.label)
        look = (each.tone or SERIES_TONES[index % len(SERIES_TONES)], DASHES[index % len(DASHES)])
        if drawn := _draw(each, x, y):
            marks.append(_group(drawn, *look))
            keys[each.label] = _group(_key(each), *look)
    entry = '<span><svg width="28" height="14" aria-hidden="true">{}</svg>{}</span>'
    return format_html(
        '<figure class="t-plot"><svg viewBox="0 0 {} {}" role="img" aria-label="{}">{}{}</svg>'
        "<figcaption>{}</figcaption></figure>",
        WIDTH,
        height,
        title,
        _axes(x, y, x_ticks or x.ticks(), (x_label, y_label), height),
        joined(marks),
        format_html_join("", entry, ((key, label) for label, key in keys.items() if label)),
    )


def bars(entries: Iterable[Bar], *, most: float | None = None) -> SafeString:
    """Horizontal bars in the order given, on one scale that reaches at least to `most`."""
    drawable = [bar for bar in entries if is_drawable(bar.start, bar.value)]
    if not drawable:
        return paragraph("There is nothing to plot yet.", quiet=True)
    ends = [float(end) for bar in drawable for end in (bar.start, bar.value)]
    low, high = min(ends), max(*ends, most if most is not None else ends[0])
    share = 100 / ((high - low) or 1)
    track = '<span class="t-track"><i class="t-{}" style="left:{}%;width:{}%"></i></span>'
    html = "<span>{}</span>" + track + "<span>{}</span>"
    rows = []
    for bar in drawable:
        left, right = sorted([float(bar.start), float(bar.value)])
        place = (f"{(left - low) * share:.2f}", f"{(right - left) * share:.2f}")
        rows.append((bar.label, bar.tone, *place, bar.text or f"{bar.value:.4g}"))
    return format_html('<div class="t-bars">{}</div>', format_html_join("", html, rows))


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


def _group(marks: SafeString, tone: str, dashes: str) -> SafeString:
    return format_html('<g class="t-{}" stroke-dasharray="{}">{}</g>', tone, dashes or "none", marks)


def _path(kind: str, steps: str) -> SafeString:
    return format_html('<path class="t-{}" d="{}"/>', kind, steps) if steps else SafeString()


def _through(places: Iterable[tuple[float, float]]) -> str:
    steps = "L".join(f"{x:.1f} {y:.1f}" for x, y in places)
    return f"M{steps}" if steps else ""


def _draw(series: Series, x: Scale, y: Scale) -> SafeString:
    if isinstance(series, Level):
        return _path("line", f"M{LEFT} {y(series.y):.1f}H{WIDTH - RIGHT}" if is_drawable(series.y) else "")
    rows = _usable(series)
    if isinstance(series, Line):
        return _path("line", _through((x(at), y(value)) for at, value in rows))
    if isinstance(series, Band):
        outline = [(x(at), y(low)) for at, low, _ in rows] + [(x(at), y(high)) for at, _, high in rows[::-1]]
        return _path("band", _through(outline) + "Z" if rows else "")
    whiskers = "".join(
        f"M{x(at) - 4:.1f} {y(value - spread):.1f}h8m-4 0V{y(value + spread):.1f}m-4 0h8"
        for at, value, spread in (row for row in rows if len(row) == 3)
    )
    markers = "".join(_marker(x(row[0]), y(row[1]), series.tone) for row in rows)
    return joined([_path("whisker", whiskers), _path("marker", markers)])


def _marker(x: float, y: float, tone: Tone | None) -> str:
    shapes = {"bad": "m-4-4l8 8m0-8l-8 8", "warn": "m0-4l4 4l-4 4l-4-4z"}
    return f"M{x:.1f} {y:.1f}" + shapes.get(tone or "", "m-2.5 0a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0")


def _key(series: Series) -> SafeString:
    if isinstance(series, Points):
        return _path("marker", _marker(14, 7, series.tone))
    return _path("band", "M2 2h24v10h-24z") if isinstance(series, Band) else _path("line", "M0 7h28")


def _axes(
    x: Scale, y: Scale, x_ticks: Sequence[tuple[float, str]], labels: tuple[str, str], height: int
) -> SafeString:
    floor = height - BOTTOM
    grid = "".join(f"M{LEFT} {y(value):.1f}H{WIDTH - RIGHT}" for value, _ in y.ticks())
    texts: list[tuple[float, float, str, str]] = [
        (LEFT - 8, y(value) + 4, "end", text) for value, text in y.ticks()
    ]
    texts += [(x(value), floor + 18, "middle", text) for value, text in x_ticks]
    texts.append(((LEFT + WIDTH - RIGHT) / 2, height - 6, "middle", labels[0]))
    placed = ((f"{left:.1f}", f"{top:.1f}", anchor, text) for left, top, anchor, text in texts)
    side = '<text transform="translate(15 {}) rotate(-90)" text-anchor="middle">{}</text>'
    return joined(
        [
            _path("grid", f"{grid}M{LEFT} {TOP}V{floor}H{WIDTH - RIGHT}"),
            format_html_join("", '<text x="{}" y="{}" text-anchor="{}">{}</text>', placed),
            format_html(side, (TOP + floor) // 2, labels[1]),
        ]
    )
