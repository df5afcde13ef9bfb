"""Small builders of DCC elements. Text goes in as text, so nothing a user typed becomes markup."""

from collections.abc import Sequence
from fractions import Fraction

from lxml import etree

from formats.dcc.document import Element
from formats.dcc.units import non_si_name, si_companion, to_dsi
from formats.writable import writable
from metrology.numbers import decimal_text
from metrology.units import convert

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
HUMIDITY = "%RH"

_COVERAGE_PROBABILITY = "0.95"


def node(tag: str, *children: Element | None, ref_type: str = "") -> Element:
    """An element of the DCC namespace, or of D-SI if `tag` starts with `si:`. None children are left out."""
    prefix, _, name = tag.rpartition(":")
    element = etree.Element(f"{{{NAMESPACES[prefix or 'dcc']}}}{name}", nsmap=NAMESPACES)
    element.extend([child for child in children if child is not None])
    if ref_type:
        element.set("refType", ref_type)
    return element


def optional(tag: str, *children: Element | None) -> Element | None:
    """A list element, which the schema wants absent rather than empty."""
    element = node(tag, *children)
    return element if len(element) else None


def leaf(tag: str, value: object) -> Element | None:
    text = writable(str(value)) if value else ""
    if not text:
        return None
    element = node(tag)
    element.text = text
    return element


def words(tag: str, *texts: str) -> Element | None:
    """A name or description, with one `content` for each text."""
    if not any(map(writable, texts)):
        return None
    element = node(tag)
    for text in texts:
        content = node("content")
        content.set("lang", "en")
        content.text = writable(text)
        element.append(content)
    return element


def required_name(*candidates: str) -> Element | None:
    """The first candidate that is not blank, where the schema insists on a name."""
    return words("name", next(filter(writable, candidates), "Not stated"))


def numbers(
    values: Sequence[Fraction | None],
    unit: str,
    *,
    difference: bool = False,
    uncertainties: Sequence[tuple[Fraction, float]] = (),
) -> Element:
    """Values in D-SI, with any (U, k). A unit outside the SI stands second in a hybrid, after the SI.

    None is written as NaN, which is D-SI's word for a missing value.
    """
    lists = []
    for expression, target, scale in _representations(unit):
        converted = [
            None if value is None else _convert(value, unit, target, difference=difference) * scale
            for value in values
        ]
        expanded = [(_convert(size, unit, target, difference=True) * scale, k) for size, k in uncertainties]
        lists.append(_real_list(converted, expression, expanded))
    return lists[0] if len(lists) == 1 else node("si:hybrid", *lists)


def quantity(name: str, values: Element | None, *notes: Element | None, ref_type: str) -> Element:
    """A named quantity, with any `metaData`."""
    metadata = optional("measurementMetaData", *notes)
    return node("quantity", required_name(name), values, metadata, ref_type=ref_type)


def note(name: str, texts: Sequence[str]) -> Element:
    """A fact for which the DCC has no standard place, with one text for each point."""
    return node("metaData", words("declaration", *texts), ref_type=f"taratura_{name}")


def _representations(unit: str) -> list[tuple[str, str, Fraction]]:
    """Each way to write `unit`: the D-SI expression, the unit to convert to, and a factor after that."""
    one = Fraction(1)
    if unit == HUMIDITY:
        return [("\\one", unit, Fraction(1, 100)), ("\\percent", unit, one)]
    if expression := to_dsi(unit):
        return [(expression, unit, one)]
    companion = si_companion(unit)
    return [(to_dsi(companion or "1") or "\\one", companion or unit, one), (non_si_name(unit), unit, one)]


def _convert(value: Fraction, source: str, target: str, *, difference: bool) -> Fraction:
    return value if source == target else convert(value, source, target, difference=difference)


def _real_list(
    values: list[Fraction | None], unit: str, uncertainties: list[tuple[Fraction, float]]
) -> Element:
    element = node("si:realListXMLList", _list("si:valueXMLList", values), leaf("si:unitXMLList", unit))
    if uncertainties:
        expanded = node(
            "si:expandedMUXMLList",
            _list("si:valueExpandedMUXMLList", [size for size, _ in uncertainties]),
            _list("si:coverageFactorXMLList", [k for _, k in uncertainties]),
            leaf("si:coverageProbabilityXMLList", _COVERAGE_PROBABILITY),
        )
        element.append(node("si:measurementUncertaintyUnivariateXMLList", expanded))
    return element


def _list(tag: str, values: Sequence[Fraction | float | None]) -> Element | None:
    return leaf(tag, " ".join("NaN" if value is None else decimal_text(value) for value in values))
