"""File names made from what users typed, safe in any folder, archive or header."""

import re
import unicodedata

_RESERVED_ON_WINDOWS = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\..*)?", re.IGNORECASE)
_MAX_STEM_BYTES = 120


def safe_file_name(stem: str, extension: str = "") -> str:
    """Make a file name that is safe on any system.

    Keep letters of any script, digits, dots and hyphens. Different stems may give the same name.

    >>> safe_file_name("QA/0007 Meßgerät", "xlsx"), safe_file_name("../.."), safe_file_name("NUL", "pdf")
    ('QA-0007-Meßgerät.xlsx', 'file', 'file-NUL.pdf')
    """
    name = re.sub(r"(?:[^\w.]|\.{2,})+", "-", unicodedata.normalize("NFKC", stem))
    name = name.encode()[:_MAX_STEM_BYTES].decode(errors="ignore").strip(".-") or "file"
    if _RESERVED_ON_WINDOWS.fullmatch(name):
        name = f"file-{name}"
    suffix = re.sub(r"[^A-Za-z0-9]", "", extension)[:10]
    return f"{name}.{suffix}" if suffix else name
