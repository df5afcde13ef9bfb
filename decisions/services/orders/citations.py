"""How status entries and work orders name the check or recall behind them, so that it can be taken back."""

from decisions.models import Check


def failure_mark(check: Check) -> str:
    """Ends the reason for which a check took its instrument out of service."""
    return f"(check {check.pk})."


def cause_mark(check: Check) -> str:
    """Begins the cause that a check gave an order."""
    return f"{check}: "


def recall_mark(recall_id: int) -> str:
    """Ends the cause that a recall gave an order."""
    return f"is known (recall {recall_id})."


def passed_note(check: Check) -> str:
    return f"{check} was passed."


def not_passed_note(check: Check) -> str:
    return f"{check} did not pass."
