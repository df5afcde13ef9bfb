from exchange.management.importing import ImportCommand
from exchange.models import ImportKind


class Command(ImportCommand):
    help = "Import a Digital Calibration Certificate, as XML or embedded in a PDF, and decide its results."
    kind = ImportKind.CERTIFICATE
