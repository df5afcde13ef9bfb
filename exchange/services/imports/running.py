"""Running an import of any kind: a survey without any lock, and then all or nothing in one transaction."""

from dataclasses import fields

from django.db import IntegrityError, transaction

from core.errors import Conflict, Refusal
from core.roles import require
from exchange.models import ImportKind
from exchange.services.imports.certificates import CertificateImporter
from exchange.services.imports.histories import HistoryImporter
from exchange.services.imports.importer import Importer, Upload
from exchange.services.imports.logs import LogImporter
from exchange.services.imports.options import OPTIONS_OF_KIND, ImportOptions
from exchange.services.imports.registers import RegisterImporter
from exchange.services.imports.sheets import SheetImporter

IMPORTERS: dict[str, type[Importer]] = {
    ImportKind.REGISTER: RegisterImporter,
    ImportKind.HISTORY: HistoryImporter,
    ImportKind.SHEET: SheetImporter,
    ImportKind.LOG: LogImporter,
    ImportKind.CERTIFICATE: CertificateImporter,
}


def survey_file(*, kind: str, upload: Upload) -> Importer:
    """Read the file, and find out what importing it would do. This is the whole of a dry run."""
    require(upload.by, IMPORTERS[kind].permission)
    upload.progress("Reading", 0, 0)
    importer = IMPORTERS[kind](upload)
    importer.survey()
    return importer


def store_survey(importer: Importer) -> None:
    """Import what was surveyed. With rejected rows nothing is stored, unless the user chose to skip them."""
    outcome = importer.outcome
    if outcome.rejected and not importer.options.skip_bad_rows:
        return
    if outcome.obstacles:
        raise Refusal(" ".join(outcome.obstacles), code="unsettled")
    try:
        with transaction.atomic():
            importer.store()
    except IntegrityError as error:
        raise Conflict(
            "Some of these records were added just now, so nothing was imported. Try again."
        ) from error
    outcome.imported = True


def refuse_foreign_options(kind: str, options: ImportOptions) -> None:
    """Refuse options of another kind of import. One that would be ignored is likely a mistake."""
    for option in fields(options):
        if getattr(options, option.name) and option.name not in (*OPTIONS_OF_KIND[kind], "columns"):
            raise Refusal(f"This is no option for a {kind}.", field=option.name)
