"""An import's report in words, for the terminal and the admin alike."""

from collections.abc import Iterator, Mapping
from typing import Any


def counts_in_words(report: Mapping[str, Any]) -> str:
    """An import's counts as a phrase.

    >>> counts_in_words({"created": 1200, "updated": 0, "unchanged": 3, "rejected": [{}]})
    '1,200 new, 0 changed, 3 unchanged, 1 rejected'
    """
    rejected = report.get("rejected_count", len(report["rejected"]))
    counts = f"{report['created']:,} new, {report['updated']:,} changed, {report['unchanged']:,} unchanged"
    return f"{counts}, {rejected:,} rejected" if rejected else counts


def what_was_read(report: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """The facts of a log, a sheet or a certificate, as labels and texts."""
    for name, one in report.get("channels", {}).items():
        values = f"{one['count']:,} readings from {one['min']:g} to {one['max']:g} {one['unit']}"
        yield _label(name), f"{values}, {one['first']} to {one['last']}"
    for name, value in report.get("header", {}).items():
        yield _label(name), _words(value)
    if "number" in report:
        yield "Certificate", f"{report['number']} from {report['laboratory']['name']}"
        yield "Calibrated on", report["calibrated_on"]
        for item in report["items"][:5]:
            yield "Item", _words({name: item[name] for name in ("name", "model", "tag", "serial")})
    for name in ("as_found", "points", "inspections"):
        if report.get(name):
            yield _label(name), f"{len(report[name]):,}"


def _label(name: str) -> str:
    return name.replace("_", " ").capitalize()


def _words(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{name} {text}" for name, text in value.items() if text)
    return ", ".join(value) if isinstance(value, list) else str(value)
