"""Runs a Typst template. Data goes in as JSON, so what a user typed is never read as markup."""

import json
import re
import unicodedata
from collections.abc import Mapping
from datetime import UTC, date, datetime, time
from pathlib import Path
from typing import Any

import typst

from formats.certificates import Party
from formats.writable import writable
from metrology.errors import InputError

MAX_LOGO_BYTES = 2_000_000

_TEMPLATES = Path(__file__).parent / "templates"
_UNDISPLAYABLE = re.compile(r'the text `?"(.+?)"`? could not be displayed', re.DOTALL)
_ESCAPE = re.compile(r"\\u\{([0-9a-f]+)\}")


def typeset(
    template: str,
    data: Mapping[str, Any],
    *,
    created_on: date | None,
    font_folder: Path | None,
    attachment: bytes = b"",
) -> bytes:
    """Typeset a PDF/A-3. System fonts are not used, so the same data gives the same file everywhere."""
    if font_folder is not None and not font_folder.is_dir():
        raise InputError(f"The font folder {font_folder} does not exist.", field="font_folder")
    moment = datetime.combine(created_on, time(12), UTC) if created_on else datetime.now(UTC)
    try:
        pdf, warnings = typst.compile_with_warnings(
            str(_TEMPLATES / f"{template}.typ"),
            root=str(_TEMPLATES),
            font_paths=[str(font_folder)] if font_folder else [],
            ignore_system_fonts=True,
            sys_inputs={"data": json.dumps(_cleaned(data)), "attachment": attachment.decode()},
            pdf_standards=["a-3b"],
            timestamp=int(moment.timestamp()),
        )
    except typst.TypstError as error:
        raise _refusal(error.message) from error
    # Typst only warns of a layout that never settles, and its page numbers are then wrong.
    for warning in warnings:
        if "converge" in warning.message:
            raise _refusal(warning.message)
    return pdf


def letterhead(laboratory: Party | None) -> dict[str, Any] | None:
    if laboratory is None:
        return None
    if len(laboratory.logo) > MAX_LOGO_BYTES:
        raise InputError(f"The logo is larger than {MAX_LOGO_BYTES // 1_000_000} MB.", field="logo")
    if laboratory.logo.startswith(b"%PDF"):
        raise InputError("The logo must be a PNG, JPEG or SVG file, not a PDF.", field="logo")
    address = ", ".join(line.strip() for line in laboratory.address.splitlines() if line.strip())
    contact = " · ".join(filter(None, (laboratory.phone, laboratory.email)))
    return {
        "name": laboratory.name,
        "lines": [line for line in (address, contact, laboratory.accreditation) if line],
        "logo": laboratory.logo,
    }


def stated(facts: Mapping[str, object]) -> list[list[str]]:
    """Name and value of each fact that has a value."""
    return [[name, str(value)] for name, value in facts.items() if value not in (None, "")]


def _cleaned(value: object) -> object:
    if isinstance(value, str):
        return writable(value).replace("\t", " ")
    if isinstance(value, bytes):
        return list(value)
    if isinstance(value, Mapping):
        return {key: _cleaned(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_cleaned(item) for item in value]
    return value


def _refusal(message: str) -> InputError:
    if missing := _UNDISPLAYABLE.search(message):
        character = _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), missing[1])[0]
        name = f"U+{ord(character):04X} {unicodedata.name(character, '')}".strip()
        return InputError(
            f"No font has the character {character!r} ({name}). Put a font that has it in the font folder.",
            code="missing_glyph",
        )
    if re.search("image|SVG", message):
        return InputError(f"The logo is no usable PNG, JPEG or SVG file: {message[:200]}.", field="logo")
    return InputError(f"The PDF cannot be made: {message[:300]}.", code="unprintable")
