"""The keys by which status entries and work orders name what is behind them, so that it can be taken back.

They are stored, so their form never changes.
"""


def check_source(check_id: int) -> str:
    return f"check:{check_id}"


def recall_source(recall_id: int) -> str:
    return f"recall:{recall_id}"
