"""Comparing what people type with a vocabulary, whatever its case, accents and punctuation."""

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache

_PLACEHOLDER = re.compile(r"[-–—_.?/]*|n\.?/?[ad]\.?|null|none|nil|tb[ad]|k\.\s?a\.|entfällt", re.IGNORECASE)


def plain(text: str) -> str:
    """Lower case, without accents."""
    decomposed = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in decomposed if not unicodedata.combining(letter))


@lru_cache(maxsize=4096)
def key_of(text: str) -> str:
    """A name's key for look-up, which ignores how it is spelt.

    >>> key_of("Prüfmittel-Nr."), key_of("PRUEFMITTEL_NR"), key_of("Serial #")
    ('prufmittelnr', 'prufmittelnr', 'serialno')
    """
    text = re.sub(r"#|\bn[°º]", "no", text.casefold())
    letters = re.sub(r"[\W_]", "", plain(text))
    return re.sub(r"(?<=[aou])e", "", letters.replace("number", "no").replace("nummer", "nr"))


def vocabulary(names_by_meaning: Mapping[str, str]) -> dict[str, str]:
    """Index comma-separated synonyms by key. A meaning is its own first name, and earlier names win."""
    index = {key_of(meaning): meaning for meaning in names_by_meaning}
    for meaning, names in names_by_meaning.items():
        for name in names.split(","):
            if key := key_of(name):
                index.setdefault(key, meaning)
    return index


def is_blank(cell: str) -> bool:
    """Whether a cell is empty or says so, as `n/a` and `--` do."""
    return not cell[-1:].isdigit() and _PLACEHOLDER.fullmatch(cell) is not None
