"""Names that the Celery app, publishers and workers share."""

DECISIONS = "decisions"
DEFAULT = "default"
WEBHOOKS = "webhooks"
SCHEDULE = "schedule"
QUEUES = (DECISIONS, DEFAULT, WEBHOOKS, SCHEDULE)

RUN_TASK = "taratura.run_job"
SWEEP_TASK = "taratura.sweep"
TICK_TASK = "taratura.tick"

SWEEP_SECONDS = 5
TICK_SECONDS = 15
