"""The job that decides a check."""

from core.models import Job
from core.queries import prepared_statements
from core.services.jobs import Claim, Defer, job
from core.services.records import locked, store
from core.worker.claims import ClaimLost
from core.worker.queues import DECISIONS
from decisions.models import Check
from decisions.services.checks.deciding import decide_check
from decisions.services.checks.queue_order import first_in_line, queued_check
from decisions.services.checks.submitting import DECIDE

_WAIT_SECONDS = 2


def _mark_failed(failed: Job, message: str) -> None:
    _move(failed, Check.Status.QUEUED, to=Check.Status.FAILED, failure=message)


def _mark_queued(retried: Job) -> None:
    _move(retried, Check.Status.FAILED, to=Check.Status.QUEUED, failure="")


def _move(owner: Job, status: str, *, to: str, failure: str) -> None:
    check = locked(Check(pk=owner.payload["check"]))
    if check.status == status:
        check.status, check.failure = to, failure
        store(check, by=None)


@job(DECIDE, queue=DECISIONS, atomic=False, on_failure=_mark_failed, on_retry=_mark_queued)
def decide(claim: Claim) -> None:
    """Decide the check, after any earlier ones that it depends on. Each has a transaction of its own."""
    check = queued_check(claim.payload["check"])
    if check is None:
        return
    while (earlier := first_in_line(check)) is not check:
        try:
            with claim.transaction():
                decide_check(earlier)
        except ClaimLost:
            raise
        except Exception as error:
            # That check's own job reports its failure. This one is not to blame, and waits for the outcome.
            raise Defer(_WAIT_SECONDS) from error
    with prepared_statements("INSERT", "UPDATE"), claim.transaction(last=True):
        decide_check(check)
