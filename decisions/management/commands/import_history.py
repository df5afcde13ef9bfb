from decisions.management.importing import ImportCommand
from decisions.models.imports import ImportKind


class Command(ImportCommand):
    help = "Import past calibrations. They feed interval analyses, and open no orders or recalls."
    kind = ImportKind.HISTORY
