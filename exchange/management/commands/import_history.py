from exchange.management.importing import ImportCommand
from exchange.models import ImportKind


class Command(ImportCommand):
    help = "Import past calibrations. They feed interval analyses, and open no orders or recalls."
    kind = ImportKind.HISTORY
