"""The scheduled work on due dates, reminders and intervals."""

from datetime import timedelta

from core.services.jobs import Claim, job, periodic
from scheduling.services.intervals.charts import watch_drift
from scheduling.services.intervals.reviews import review_intervals
from scheduling.services.schedule.digests import SEND_DIGEST, queue_digests, send_digest
from scheduling.services.schedule.notices import raise_notices
from scheduling.services.schedule.orders import schedule_orders

DAILY = timedelta(days=1)

periodic("due_dates", every=timedelta(hours=1))(schedule_orders)
periodic("control_charts", every=DAILY)(watch_drift)
periodic("interval_reviews", every=DAILY)(review_intervals)


@periodic("reminders", every=DAILY)
def remind() -> None:
    """Queue the daily mail, after bringing up to date the orders and notices that it tells of."""
    schedule_orders()
    raise_notices()
    queue_digests()


@job(SEND_DIGEST, atomic=False)
def send(claim: Claim) -> None:
    send_digest(claim.payload["digest"])
