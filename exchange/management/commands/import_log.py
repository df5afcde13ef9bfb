from exchange.management.importing import ImportCommand
from exchange.models import ImportKind


class Command(ImportCommand):
    help = "Import a logger's export as the exposures of an instrument or a location."
    kind = ImportKind.LOG
