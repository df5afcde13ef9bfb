"""A traceability chain, drawn from the SI at the top down to the instrument."""

from collections import defaultdict
from dataclasses import dataclass
from textwrap import shorten

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from core.admin.components import SIGNS, Tone, bullets, card, joined, notice, record_url
from traceability.services.chain_reports import ChainReport, Link

_WIDTH, _HEIGHT, _GAP, _RISE, _SI_HEIGHT = 290, 88, 20, 34, 36
_LETTERS = 42
_LINE = '<path d="M{} {}L{} {}" style="stroke: var(--t-edge)" stroke-width="1.5"/>'
_FRAME = (
    '<rect class="t-{}" x="{}" y="{}" width="{}" height="{}" rx="8" stroke-width="1.5" '
    'style="fill: var(--t-paper); stroke: var(--tone)"/>'
)
_TEXT = '<text x="{}" y="{}" text-anchor="middle" font-size="{}" style="fill: var(--t-{})">{}</text>'


@dataclass(frozen=True)
class _Box:
    link: Link
    middle: int
    top: int


def chain_card(report: ChainReport) -> SafeString:
    """Whether a chain upward is whole, and its drawing."""
    breaks = [message for _, message in report.gaps] + [one.message for one in report.breaks]
    whole = notice("The chain is whole", tone="good")
    verdict = notice("The chain is broken", bullets(breaks), tone="bad") if breaks else whole
    return card("Traceability chain", verdict, report.links and _drawing(report))


def _drawing(report: ChainReport) -> SafeString:
    levels: dict[int, list[Link]] = defaultdict(list)
    for link in report.links:
        levels[link.depth].append(link)
    width = max(map(len, levels.values()), default=1) * (_WIDTH + _GAP)
    boxes = {
        link.certificate.pk: _Box(
            link,
            width * (2 * column + 1) // (2 * len(levels[depth])),
            _SI_HEIGHT + _RISE + row * (_HEIGHT + _RISE),
        )
        for row, depth in enumerate(sorted(levels, reverse=True))
        for column, link in enumerate(levels[depth])
    }
    height = _SI_HEIGHT + len(levels) * (_HEIGHT + _RISE) + 2
    parts = [_lines(boxes), _si(width, reached=any(link.reaches_si for link in report.links))]
    return format_html(
        '<div class="t-scroll"><svg width="{}" height="{}" role="group" aria-label="Chain">{}</svg></div>',
        width,
        height,
        joined([*parts, *map(_box, boxes.values())]),
    )


def _si(width: int, *, reached: bool) -> SafeString:
    frame = format_html(_FRAME, "info" if reached else "plain", _GAP // 2, 1, width - _GAP, _SI_HEIGHT - 1)
    return frame + format_html(
        _TEXT, width // 2, 23, 14, "ink", "The SI" if reached else "The SI is not reached"
    )


def _lines(boxes: dict[int, _Box]) -> SafeString:
    ends = []
    for box in boxes.values():
        above = [boxes[one.pk] for one in box.link.rests_on]
        ends += [(box.middle, box.top, one.middle, one.top + _HEIGHT) for one in above]
        if box.link.reaches_si and not above:
            ends.append((box.middle, box.top, box.middle, _SI_HEIGHT))
    return format_html_join("", _LINE, ends)


def _box(box: _Box) -> SafeString:
    link, certificate = box.link, box.link.certificate
    tone: Tone = "bad" if link.breaks else "good"
    texts = [
        (14, tone, f"{SIGNS[tone]} {certificate.instrument}"),
        (12, "ink", f"{certificate}, {certificate.calibrated_on}"),
        (12, "quiet", str(certificate.laboratory or "This lab")),
        (12, "ink", f"U = {link.uncertainty}" if link.uncertainty else "No uncertainty stated"),
    ]
    lines = (
        (box.middle, box.top + 22 + 18 * row, size, colour, shorten(text, _LETTERS, placeholder=" …"))
        for row, (size, colour, text) in enumerate(texts)
    )
    return format_html(
        '<a href="{}"><title>{}</title>{}{}</a>',
        record_url(certificate),
        "\n".join(text for _, _, text in texts),
        format_html(_FRAME, tone, box.middle - _WIDTH // 2, box.top, _WIDTH, _HEIGHT),
        format_html_join("", _TEXT, lines),
    )
