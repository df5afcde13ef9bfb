"""Scheduled work that keeps Today's list of second looks."""

from datetime import timedelta

from core.services.jobs import periodic
from overview.services.second_looks.listing import update_second_looks


@periodic("second_looks", timedelta(hours=1))
def examine_old_releases() -> None:
    update_second_looks()
