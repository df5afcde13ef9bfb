"""The jobs of the core app."""

from datetime import timedelta

from core.services.delivering import deliver
from core.services.housekeeping import tidy
from core.services.jobs import job, periodic
from core.services.webhooks import DELIVERY_JOB
from core.worker.queues import WEBHOOKS

job(DELIVERY_JOB, queue=WEBHOOKS, atomic=False)(deliver)
periodic("housekeeping", every=timedelta(days=1))(tidy)
