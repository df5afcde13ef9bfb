"""Seals: a hash over a decision's inputs, its results and the instrument's previous seal."""

import hashlib
import json
from datetime import UTC, datetime

from decisions.models import Decision, Grant

_SEALED = (
    *("previous_seal", "instrument_id", "calibration_check_id", "performed_at", "verdict", "action"),
    *("explanation", "reasons", "warnings", "traceable", "rule", "standards", "inputs", "results"),
    *("engine_version", "diagram_id", "needs_signature"),
)
_SEALED_OF_CHECK = (
    *("instrument_id", "performed_at", "phase", "intermediate", "historic", "conditions", "points"),
    *("performed_by", "note", "procedure_id", "outside_certificate_id", "supersedes_id", "supersede_reason"),
)
_AS_THEY_ARE = frozenset((str, bool, type(None)))
_SIGNED = ("signed_by_id", "signed_name", "signed_at", "meaning")


def seal_of(decision: Decision) -> str:
    """What is sealed, and how it is written, must never change: stored seals depend on it."""
    content = {name: getattr(decision, name) for name in _SEALED}
    content["check"] = {name: getattr(decision.calibration_check, name) for name in _SEALED_OF_CHECK}
    return _digest(content)


def signature_of(grant: Grant) -> str:
    return _digest({"seal": grant.decision.seal, **{name: getattr(grant, name) for name in _SIGNED}})


def _digest(content: object) -> str:
    text = json.dumps(_canonical(content), sort_keys=True, separators=(",", ":"), check_circular=False)
    return hashlib.sha256(text.encode("ascii")).hexdigest()


def _canonical(value: object) -> object:
    """The same whichever database held it: PostgreSQL returns 1e20 as an integer, and -0.0 as 0.0."""
    if isinstance(value, dict):
        # Most values need no change, and a call for each would cost more than the hash.
        return {
            key: item if type(item) in _AS_THEY_ARE or (type(item) is float and item) else _canonical(item)
            for key, item in value.items()
        }
    if isinstance(value, list | tuple):
        return [_canonical(item) for item in value]
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat(timespec="microseconds")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value) + 0.0
    return value
