"""Text as XML and PDF can hold it."""

import re
import unicodedata

_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")


def writable(text: str) -> str:
    """The text without the control characters that neither XML nor PDF can hold."""
    return _UNWRITABLE.sub("", unicodedata.normalize("NFC", text)).strip()
