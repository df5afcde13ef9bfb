"""Runs one attempt at a job, and records how it ended."""

import logging
import time
from datetime import timedelta
from typing import Any

from django.db import InterfaceError, OperationalError, connection, transaction
from django.utils import timezone

from core.errors import REFUSALS, StaleRecord, as_refusal
from core.logs import new_request_id, using_request_id
from core.models import Job
from core.worker import broker
from core.worker.claims import Claim, ClaimLost, claim_job, kept_alive
from core.worker.registry import find_kind

# Seconds to wait before each new try. A fault of the database is no fault of the job, and gets far longer.
BACK_OFF = (1, 4, 15)
DATABASE_BACK_OFF = (1, 2, 5, 10, 15, *[30] * 120)

logger = logging.getLogger("taratura.jobs")


class Defer(Exception):
    """Raised by a handler to be run again after `seconds`. It does not count as a failure."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self.seconds = seconds


def run_job(job_id: int) -> bool:
    """Claim and run a job. Returns whether this call got it."""
    claim = claim_job(job_id)
    if claim is None:
        return False
    with using_request_id(claim.job.request_id or new_request_id()), kept_alive(claim):
        try:
            _attempt(claim)
        except ClaimLost:
            logger.warning("%s was given to another worker.", claim.job, extra={"job": job_id})
    return True


def fail(claim: Claim, message: str) -> None:
    """Give the job up, and let its owner mark whatever waited for it."""
    message = message.replace("\0", "")
    kind = find_kind(claim.job.kind)
    with transaction.atomic():
        claim.release(Job.Status.FAILED, error=message, finished_at=timezone.now())
        if kind and kind.on_failure:
            try:
                with transaction.atomic():
                    kind.on_failure(claim.job, message)
            except (OperationalError, InterfaceError):
                raise
            except Exception:
                logger.exception("The failure hook of %s failed too.", claim.job)
    logger.error("%s failed: %s", claim.job, message, extra={"job": claim.job.pk})


def _attempt(claim: Claim) -> None:
    started = time.perf_counter()
    try:
        _handle(claim)
    except ClaimLost:
        raise
    except Defer as deferral:
        _postpone(claim, deferral.seconds)
    except StaleRecord as error:
        _retry_or_fail(claim, error, BACK_OFF)
    except REFUSALS as error:
        fail(claim, as_refusal(error).describe())
    except (OperationalError, InterfaceError) as error:
        if not connection.in_atomic_block:
            connection.close()
        _retry_or_fail(claim, error, DATABASE_BACK_OFF)
    except Exception as error:
        _retry_or_fail(claim, error, BACK_OFF)
    else:
        seconds = round(time.perf_counter() - started, 4)
        logger.info("%s is done.", claim.job, extra={"job": claim.job.pk, "seconds": seconds})


def _handle(claim: Claim) -> None:
    kind = find_kind(claim.job.kind)
    if kind is None:
        raise LookupError(f"this version has no handler for {claim.job.kind!r}")
    if not kind.atomic:
        kind.handler(claim)
    if claim.job.status != Job.Status.DONE:
        with claim.transaction(last=True):
            if kind.atomic:
                kind.handler(claim)


def _retry_or_fail(claim: Claim, error: Exception, waits: tuple[int, ...]) -> None:
    message = f"{type(error).__name__}: {error}".replace("\0", "")
    failures = claim.job.failures
    logger.warning("%s raised an error.", claim.job, exc_info=error, extra={"job": claim.job.pk})
    if failures < len(waits):
        _postpone(claim, waits[failures], failures=failures + 1, error=message)
    else:
        fail(claim, message)


def _postpone(claim: Claim, seconds: float, **values: Any) -> None:
    claim.job.run_at = timezone.now() + timedelta(seconds=seconds)
    claim.release(Job.Status.QUEUED, run_at=claim.job.run_at, **values)
    broker.publish([claim.job])
