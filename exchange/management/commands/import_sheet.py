from exchange.management.importing import ImportCommand
from exchange.models import ImportKind


class Command(ImportCommand):
    help = "Import a data sheet as a check, and decide it."
    kind = ImportKind.SHEET
