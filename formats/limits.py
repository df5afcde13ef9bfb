"""How large a file may be. Each limit is well above real use, and is checked before the work it bounds."""

import io
import zipfile

from metrology.errors import InputError

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 200 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_ARCHIVE_MEMBERS = 5_000
MAX_ROWS = 5_000_000
MAX_RECORDS = 500_000
MAX_COLUMNS = 1_000
MAX_CELL_CHARACTERS = 32_767
MAX_LINE_CHARACTERS = 1_000_000
MAX_WORKBOOK_CELLS = 20_000_000
MAX_WORKBOOK_MEMORY_BYTES = 2_000 * MEGABYTE
MAX_WORKBOOK_SECONDS = 120


def too_large(what: str, limit: int, unit: str) -> InputError:
    """The refusal for anything past a limit."""
    return InputError(f"{what} has more than {limit:,} {unit}. Split the file.", code="too_large")


def check_file_size(size: int) -> None:
    """Refuse by size alone, so that a caller can ask before reading the file."""
    if size > MAX_FILE_BYTES:
        raise too_large("The file", MAX_FILE_BYTES // MEGABYTE, "MB")


def check_unpacked_size(data: bytes) -> None:
    """Refuse a zip archive by its directory, without unpacking it."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = archive.infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError) as error:
        raise InputError("The workbook is damaged or cut short. Save it again.", code="unreadable") from error
    if len(members) > MAX_ARCHIVE_MEMBERS:
        raise too_large("The workbook", MAX_ARCHIVE_MEMBERS, "parts")
    if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
        raise too_large("Unpacked, the workbook", MAX_UNPACKED_BYTES // MEGABYTE, "MB")
