"""The chain of an instrument at a moment, or of a check, upward or downward."""

from datetime import datetime

from django.utils import timezone

from calibration.models import Instrument
from calibration.services.due_dates import local_day
from decisions.models import Check
from decisions.services.lookups import decided
from traceability.services.chain_reports import ChainReport, report_above, report_below
from traceability.services.holdings import certificates_at


def instrument_chain(
    instrument: Instrument, *, at: datetime | None = None, down: bool = False
) -> ChainReport:
    """The instrument's traceability chain, upward or `down`.

    Downward it is what rests on any of its certificates, or with `at` on the one it held then.
    """
    if down and at is None:
        return report_below(list(instrument.certificates.values_list("pk", flat=True)))
    at = at or timezone.now()
    held = [one.pk for one in certificates_at([instrument], at).values()]
    if down:
        return report_below(held)
    gap = ("no_certificate", f"{instrument} held no certificate on {local_day(at)}.")
    return report_above(held, gaps=[] if held else [gap])


def check_chain(check: Check, *, down: bool = False) -> ChainReport:
    """The check's traceability chain.

    A check that has no certificate of its own starts at those that its standards held.
    """
    decision = decided(check)
    grant = getattr(decision, "grant", None)
    own = check.outside_certificate_id or (grant.certificate_id if grant else None)
    if down:
        amended = decision.issues.values_list("certificate", flat=True)
        return report_below([own, *amended] if own else [])
    if own:
        return report_above([own])
    gaps = [] if decision.standards else [("not_anchored", f"{check} names no standard.")]
    day = local_day(check.performed_at).isoformat()
    for one in decision.standards:
        if one["certificate_id"] is None:
            gaps.append(("no_certificate", f"{one['tag']} held no certificate on {day}."))
        if one["due_on"] and one["due_on"] < day:
            gaps.append(("out_of_date", f"The calibration of {one['tag']} had lapsed on {one['due_on']}."))
        if one["shrinks"]:
            gaps.append(("uncertainty_shrinks", one["shrinks"]))
    return report_above([one["certificate_id"] for one in decision.standards], gaps=gaps)
