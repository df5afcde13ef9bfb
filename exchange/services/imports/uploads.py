"""Uploaded files: kept, previewed, and imported once confirmed. A long one is worked on by a job."""

import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager
from itertools import islice
from typing import Any

from django.contrib.auth.models import User
from django.core.cache import cache
from django.db import transaction

from core.errors import REFUSALS, Conflict, as_refusal
from core.roles import require
from core.services.files import store_file
from core.services.jobs import Claim, enqueue
from core.services.records import locked, store
from exchange.models import Import
from exchange.services.imports.importer import SAVING, Importer, Progress, Upload
from exchange.services.imports.options import ImportOptions
from exchange.services.imports.running import IMPORTERS, refuse_foreign_options, store_survey, survey_file
from formats.limits import check_file_size
from formats.tables.records import ColumnsError

RUN_IMPORT = "run_import"
AT_ONCE_BYTES = 30_000
"""A file up to this size is done before the request is answered."""
MAX_REPORTED = 1000
_SAMPLES = {"rows": 20, "calibrations": 20}
_PROGRESS_SECONDS = 1


@transaction.atomic
def upload_file(
    *, kind: str, name: str, data: bytes, options: Mapping[str, Any], dry_run: bool, by: User | None
) -> Import:
    """Keep the file, and start to preview or import it."""
    require(by, IMPORTERS[kind].permission)
    check_file_size(len(data))
    record = store(Import(kind=kind, file=store_file(name=name, content=data), created_by=by), by=by)
    return _start(record, options, dry_run=dry_run, by=by)


@transaction.atomic
def rerun_import(*, record: Import, options: Mapping[str, Any], dry_run: bool, by: User | None) -> Import:
    """Preview again with these options changed, or without `dry_run` confirm the import."""
    require(by, IMPORTERS[record.kind].permission)
    record = locked(record)
    if record.is_running or record.status == Import.Status.IMPORTED:
        raise Conflict(f"{record} is {'still running' if record.is_running else 'done'}.")
    return _start(record, record.options | dict(options), dry_run=dry_run, by=by)


def _start(record: Import, options: Mapping[str, Any], *, dry_run: bool, by: User | None) -> Import:
    refuse_foreign_options(record.kind, ImportOptions(**options))
    record.status = Import.Status.PREVIEWING if dry_run else Import.Status.IMPORTING
    record.options = {name: value for name, value in options.items() if value}
    size = Import.objects.values_list("file__size", flat=True).get(pk=record.pk)
    job = enqueue(RUN_IMPORT, {"import": record.pk}, by=by) if size > AT_ONCE_BYTES else None
    record.job, record.error = job, None
    store(record, by=by)
    if job is None:
        _work(record, by=by, progress=lambda stage, done, total: None, writing=transaction.atomic)
        record.refresh_from_db()
    return record


def work_as_job(claim: Claim) -> None:
    record = Import.objects.get(pk=claim.payload["import"])
    if record.is_running and record.job_id == claim.job.pk:
        _work(record, by=claim.job.created_by, progress=_Reporter(claim), writing=claim.transaction)


def _work(
    record: Import, *, by: User | None, progress: Progress, writing: Callable[[], AbstractContextManager[Any]]
) -> None:
    """Run the import. The records and the news that they were imported are stored together."""
    file, options = record.file, ImportOptions(**record.options)
    upload = Upload(name=file.name, data=bytes(file.content), options=options, by=by, progress=progress)
    report: dict[str, Any] = {}
    try:
        importer = survey_file(kind=record.kind, upload=upload)
        report = _report(importer)
        with writing():
            status = Import.Status.PREVIEWED
            if record.status == Import.Status.IMPORTING:
                store_survey(importer)
                status = Import.Status.IMPORTED if importer.outcome.imported else Import.Status.REFUSED
            error = _rejection(importer) if status == Import.Status.REFUSED else None
            _finish(record, status, report=_report(importer), error=error, by=by)
    except REFUSALS as error:
        if isinstance(error, ColumnsError):
            report = {"columns": [column.to_mapping() for column in error.columns]}
        refusal = as_refusal(error)
        with writing():
            refuse(record, refusal.message, code=refusal.code, option=refusal.field, report=report)


def refuse(
    record: Import, message: str, *, code: str, option: str = "", report: Mapping[str, Any] | None = None
) -> None:
    error = {"code": code, "message": message, "option": option}
    _finish(record, Import.Status.REFUSED, report=_storable(report or {}), error=_storable(error), by=None)


def _finish(
    record: Import,
    status: str,
    *,
    report: Mapping[str, Any],
    error: Mapping[str, str] | None,
    by: User | None,
) -> None:
    record = locked(record)
    record.status, record.report, record.error = status, report, error
    store(record, by=by)


def _rejection(importer: Importer) -> dict[str, str]:
    message = f"Nothing was imported, since rows were rejected: {len(importer.outcome.rejected):,}."
    return {"code": "rejected_rows", "message": message, "option": "skip_bad_rows"}


def _report(importer: Importer) -> dict[str, Any]:
    """What was read and what came of it, with long lists cut short."""
    whole = importer.reading() | importer.outcome.to_mapping()
    report = {
        name: list(islice(value, _SAMPLES.get(name, MAX_REPORTED)))
        if isinstance(value, list | Iterator)
        else value
        for name, value in whole.items()
    }
    return dict(_storable(report), rejected_count=len(importer.outcome.rejected))


def _storable(value: Any) -> Any:
    """Replace NUL characters, which a report may quote from the file and PostgreSQL cannot hold."""
    if isinstance(value, dict):
        return {_storable(key): _storable(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_storable(item) for item in value]
    return value.replace("\0", "\ufffd") if isinstance(value, str) else value


def progress_of(record: Import) -> dict[str, Any] | None:
    """The stage of a running import, and how much of how much is done."""
    if not (record.is_running and record.job):
        return None
    job = record.job
    stage = "Waiting" if job.status == job.Status.QUEUED else "Working"
    known = {"stage": stage, "done": job.progress_done, "total": job.progress_total or 0}
    return dict(cache.get(_progress_key(job.pk), known))


def _progress_key(job_id: int) -> str:
    return f"import-progress-{job_id}"


class _Reporter:
    """Reports an import's progress.

    Nobody can see the job's row change while the import's transaction is open, so memory is told too.
    """

    def __init__(self, claim: Claim) -> None:
        self._claim, self._next = claim, 0.0

    def __call__(self, stage: str, done: int, total: int) -> None:
        cache.set(_progress_key(self._claim.job.pk), {"stage": stage, "done": done, "total": total})
        if stage != SAVING and time.monotonic() >= self._next:
            self._claim.progress(done, total)
            self._next = time.monotonic() + _PROGRESS_SECONDS
