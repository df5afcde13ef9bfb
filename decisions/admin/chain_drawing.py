"""A traceability chain, drawn from the SI at the top down to the instrument."""

from collections import defaultdict
from dataclasses import dataclass
from textwrap import shorten

from django.utils.safestring import SafeString

from core.admin.components import SIGNS, Tone, bullets, card, notice, record_url
from core.admin.markup import render_component
from traceability.services.chain_reports import ChainReport, Link

_WIDTH, _HEIGHT, _GAP, _RISE, _SI_HEIGHT = 290, 88, 20, 34, 36
_MAX_LINE_LENGTH = 42


@dataclass(frozen=True)
class _Box:
    """A framed box of the drawing. Its lines of text are (y, font size, colour, text)."""

    tone: Tone
    middle: int
    top: int
    texts: list[tuple[int, int, str, str]]
    width: int = _WIDTH
    height: int = _HEIGHT
    url: str = ""
    tooltip: str = ""

    @property
    def left(self) -> int:
        return self.middle - self.width // 2


def chain_card(report: ChainReport) -> SafeString:
    """A card that says whether a traceability chain is whole, and draws it."""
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
        link.certificate.pk: _certificate_box(
            link,
            width * (2 * column + 1) // (2 * len(levels[depth])),
            _SI_HEIGHT + _RISE + row * (_HEIGHT + _RISE),
        )
        for row, depth in enumerate(sorted(levels, reverse=True))
        for column, link in enumerate(levels[depth])
    }
    return render_component(
        "chain",
        width=width,
        height=_SI_HEIGHT + len(levels) * (_HEIGHT + _RISE) + 2,
        lines=_lines(report, boxes),
        si=_si_box(width, reached=any(link.reaches_si for link in report.links)),
        certificates=boxes.values(),
    )


def _si_box(width: int, *, reached: bool) -> _Box:
    texts = [(23, 14, "ink", "The SI" if reached else "The SI is not reached")]
    return _Box("info" if reached else "plain", width // 2, 1, texts, width - _GAP, _SI_HEIGHT - 1)


def _lines(report: ChainReport, boxes: dict[int, _Box]) -> list[tuple[int, int, int, int]]:
    """The lines from each certificate up to what it rests on, as (x1, y1, x2, y2)."""
    ends = []
    for link in sorted(report.links, key=lambda link: -link.depth):
        box, above = boxes[link.certificate.pk], [boxes[one.pk] for one in link.rests_on]
        ends += [(box.middle, box.top, one.middle, one.top + _HEIGHT) for one in above]
        if link.reaches_si and not above:
            ends.append((box.middle, box.top, box.middle, _SI_HEIGHT))
    return ends


def _certificate_box(link: Link, middle: int, top: int) -> _Box:
    certificate = link.certificate
    tone: Tone = "bad" if link.breaks else "good"
    texts = [
        (14, tone, f"{SIGNS[tone]} {certificate.instrument}"),
        (12, "ink", f"{certificate}, {certificate.calibrated_on}"),
        (12, "quiet", str(certificate.laboratory or "This lab")),
        (12, "ink", f"U = {link.uncertainty}" if link.uncertainty else "No uncertainty stated"),
    ]
    lines = [
        (top + 22 + 18 * row, size, colour, shorten(text, _MAX_LINE_LENGTH, placeholder=" …"))
        for row, (size, colour, text) in enumerate(texts)
    ]
    tooltip = "\n".join(text for _, _, text in texts)
    return _Box(tone, middle, top, lines, url=record_url(certificate), tooltip=tooltip)
