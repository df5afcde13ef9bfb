from decisions.management.importing import ImportCommand
from decisions.models.imports import ImportKind


class Command(ImportCommand):
    help = "Import a logger's export as the exposures of an instrument or a location."
    kind = ImportKind.LOG
