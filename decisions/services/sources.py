"""The keys by which status entries and work orders name what is behind them, so that it can be taken back.

They are stored, so their form never changes.
"""


def check_source(check_id: int) -> str:
    return f"check:{check_id}"


def recall_source(recall_id: int) -> str:
    return f"recall:{recall_id}"


def check_behind(source: str) -> int | None:
    """The id of the check that a source names, if it names one."""
    kind, _, number = source.partition(":")
    return int(number) if kind == "check" else None
