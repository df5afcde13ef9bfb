from decisions.management.importing import ImportCommand
from decisions.models.imports import ImportKind


class Command(ImportCommand):
    help = "Import a data sheet as a check, and decide it."
    kind = ImportKind.SHEET
