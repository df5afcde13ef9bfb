from exchange.management.importing import ImportCommand
from exchange.models import ImportKind


class Command(ImportCommand):
    help = (
        "Import an instrument register (CSV, TSV, xlsx, xls or ods), adding models and locations as needed."
    )
    kind = ImportKind.REGISTER
