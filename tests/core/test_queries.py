"""A query that is compiled once answers as its queryset does."""

from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, timedelta, timezone

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import connection, transaction
from django.db.models import Exists, Value
from django.db.models.functions import Now
from django.utils.timezone import localdate, localtime, now

from core.models import Job
from core.queries import MAX_LIST_LENGTH, compiled_once
from core.services.records import for_update

NOON = datetime(2026, 3, 1, 12, tzinfo=UTC)


@pytest.fixture
def jobs(db):
    """One an hour, from noon on."""
    return [Job.objects.create(run_at=NOON + timedelta(hours=hour)).pk for hour in range(MAX_LIST_LENGTH + 2)]


def due(ids, at):
    return (
        Job.objects.filter(pk__in=ids, run_at__lte=at, error="").order_by("pk").values_list("pk", flat=True)
    )


@pytest.mark.parametrize("length", [0, 1, 2, MAX_LIST_LENGTH, MAX_LIST_LENGTH + 1])
def test_each_call_uses_its_own_values(jobs, length):
    find = compiled_once(due)
    for _ in range(4):  # PostgreSQL changes to a kept plan after some runs.
        assert find(jobs[:length], NOON + timedelta(days=1)) == jobs[:length]
        assert find(jobs[1 : length + 1], NOON + timedelta(hours=1)) == jobs[1:2] * bool(length)
        assert find(jobs[:length], NOON - timedelta(microseconds=1)) == []


def test_a_moment_in_another_zone_is_the_same_moment(jobs):
    assert (
        compiled_once(due)(jobs[:4], datetime(2026, 3, 1, 15, tzinfo=timezone(timedelta(hours=2))))
        == jobs[:2]
    )


def test_the_query_is_built_once_and_its_rows_are_read_every_time(jobs):
    built = []

    @compiled_once
    def job(pk):
        built.append(pk)
        return Job.objects.filter(pk=pk)

    [before] = job(jobs[0])
    Job.objects.filter(pk=jobs[0]).update(payload={"changed": True})
    assert (before.payload, job(jobs[0])[0].payload) == ({}, {"changed": True})
    assert job(jobs[1])[0].run_at == NOON + timedelta(hours=1)
    assert len(built) == 1


@pytest.mark.parametrize("value", [None, 2**70, -1])
def test_what_is_no_id_is_left_to_django(jobs, value):
    assert compiled_once(lambda pk: Job.objects.filter(pk=pk))(value) == []


def test_threads_use_their_own_connections(transactional_db):
    ids = [Job.objects.create().pk for _ in range(4)]
    job = compiled_once(lambda pk: Job.objects.filter(pk=pk))
    job(ids[0])

    def read(pk):
        try:
            return {job(pk)[0].pk for _ in range(50)}
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(read, ids)) == [{pk} for pk in ids]


def test_a_lock_is_still_refused_outside_a_transaction(transactional_db):
    if not connection.features.has_select_for_update:
        pytest.skip("SQLite has no row locks.")
    lock = compiled_once(lambda pk: for_update(Job.objects.filter(pk=pk)))
    with transaction.atomic():
        assert lock(1) == []
    with pytest.raises(transaction.TransactionManagementError):
        lock(1)


def an_hour_ago():
    return now() - timedelta(hours=1)


CLOCK_READERS = {
    "now": lambda jobs: jobs.filter(run_at__lte=now()),
    "helper": lambda jobs: jobs.filter(run_at__lte=an_hour_ago()),
    "datetime.now": lambda jobs: jobs.exclude(run_at__range=(NOON, datetime.now(UTC))),
    "localdate": lambda jobs: jobs.filter(run_at__date=localdate()),
    "date.today": lambda jobs: jobs.filter(run_at__date__in=[date.today()]),  # noqa: DTZ011
    "year": lambda jobs: jobs.filter(run_at__year=now().year),
    "time of day": lambda jobs: jobs.filter(run_at__time__lt=localtime().time()),
    "text": lambda jobs: jobs.filter(error__contains=localdate().isoformat()),
    "annotation": lambda jobs: jobs.annotate(today=Value(localdate())),
    "subquery": lambda jobs: jobs.filter(Exists(Job.objects.filter(run_at__gt=now()))),
}


@pytest.mark.parametrize("reader", CLOCK_READERS)
def test_a_function_that_reads_the_clock_is_refused_every_time(db, reader):
    @compiled_once
    def stale(pk):
        return CLOCK_READERS[reader](Job.objects.filter(pk=pk))

    for _ in range(2):
        with pytest.raises(ImproperlyConfigured, match=r"stale puts the date or time .* as an argument"):
            stale(1)


def test_the_databases_clock_may_be_used(db):
    past, future = (Job.objects.create(run_at=now() + timedelta(days=days)).pk for days in (-1, 1))
    find = compiled_once(lambda ids: Job.objects.filter(pk__in=ids, run_at__lte=Now()))
    assert [job.pk for job in find([past, future])] == [past]
