"""Bytes to a safe XML tree. Nothing here reaches the network or the disk, and no entity is expanded."""

import codecs
import re
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import TypeAlias

from lxml import etree

from metrology.errors import InputError

Element: TypeAlias = etree._Element

MAX_BYTES = 50_000_000
MAX_TAGS = 1_000_000
MAX_DEPTH = 100
MAX_VALUES = 500_000
MAX_ELEMENTS = {"quantity": 20_000, "item": 2_000}
_MAX_ATTACHMENTS = 20
_ROOT = "digitalCalibrationCertificate"

# UTF-32 comes first, since its little-endian mark begins like that of UTF-16.
_SIGNATURES = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGE = re.compile(
    rb"""encoding\s*=\s*["']((?:iso|windows|cp|latin|koi8|gb|euc|shift|big5)[\w-]{0,12})["']""", re.IGNORECASE
)
_DECLARATION = re.compile(r"\A<\?xml\s[^>]{0,200}\?>")
_ATTACHMENT = re.compile(rb"/Type\s*/EmbeddedFile\b")
_STREAM = re.compile(rb"stream\r?\n")


def parse_document(data: bytes) -> Element:
    """The root of the DCC in `data` (XML, or a PDF that embeds it), with namespaces removed from tags."""
    if len(data) > MAX_BYTES:
        raise InputError(f"The file is larger than {MAX_BYTES // 1_000_000} MB.", code="too_large")
    if data.startswith(b"%PDF-"):
        data = embedded_dcc(data)
    root = _parse(_decode(data))
    _remove_namespaces(root)
    _check_counts(root)
    certificate = next(root.iter(_ROOT), None)
    if certificate is None:
        raise InputError(f"This XML is no Digital Calibration Certificate: its root is <{root.tag[:80]}>.")
    version = certificate.get("schemaVersion", "").strip()
    if version and not re.match(r"[vV]?[23]\b", version):
        raise InputError(f"DCC schema version {version[:20]} cannot be read. Versions 2.x and 3.x can.")
    return certificate


def embedded_dcc(pdf: bytes) -> bytes:
    """The DCC attached to a PDF/A-3 certificate, byte for byte."""
    for attachment in _attachments(pdf):
        if _ROOT.encode() in attachment[:10_000]:
            return attachment
    raise InputError("This PDF embeds no Digital Calibration Certificate. Enter its results by hand.")


def _attachments(pdf: bytes) -> Iterator[bytes]:
    for header in islice(_ATTACHMENT.finditer(pdf), _MAX_ATTACHMENTS):
        start = _STREAM.search(pdf, header.end())
        stream = pdf[start.end() :] if start else b""
        try:
            content = zlib.decompressobj().decompress(stream, MAX_BYTES + 1)
        except zlib.error:
            content = stream.partition(b"endstream")[0].removesuffix(b"\n")
        if len(content) > MAX_BYTES:
            raise InputError(f"An attachment unpacks to over {MAX_BYTES // 1_000_000} MB.", code="too_large")
        yield content


def _decode(data: bytes) -> str:
    """Decode the XML.

    Trust the bytes before the declaration, which editors leave unchanged when they save again.
    """
    marked = [encoding for signature, encoding in _SIGNATURES if data.startswith(signature)]
    if not marked and 0 in data[:2]:
        marked = ["utf-16-le" if data[0] else "utf-16-be"]
    declared = _CODE_PAGE.search(data[:200])
    encodings = marked[:1] or ["utf-8", declared[1].decode() if declared else "cp1252"]
    for encoding in encodings:
        try:
            return data.decode(encoding)
        except UnicodeDecodeError as error:
            # UTF-8 with one damaged byte would pass for a code page, and every accent would be misread.
            if encoding == "utf-8" and not declared and not data.decode(errors="ignore").isascii():
                line = data.count(b"\n", 0, error.start) + 1
                raise InputError(f"Line {line} has a byte that is not UTF-8, unlike the rest.") from None
        except LookupError:
            continue
    raise InputError(f"The file is not text in {' or '.join(encodings)}. Save it as UTF-8 XML.")


def _parse(text: str) -> Element:
    text = _DECLARATION.sub("", text.lstrip("\ufeff \t\r\n"), count=1).rstrip("\x00\x1a \t\r\n")
    if not text.strip():
        raise InputError("The file is empty.")
    if "<!DOCTYPE" in text:
        raise InputError("The XML has a document type declaration (DOCTYPE), which a DCC may not have.")
    if text.count("<") + text.count('="') + text.count("='") > MAX_TAGS:
        raise InputError(f"The XML has more than {MAX_TAGS:,} tags and attributes.", code="too_large")
    # huge_tree admits a large embedded document. It is safe because no entity can have been declared.
    parser = etree.XMLParser(
        resolve_entities=False,
        no_network=True,
        load_dtd=False,
        huge_tree=True,
        remove_comments=True,
        remove_pis=True,
        encoding="utf-8",
    )
    try:
        return etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"The file is not well-formed XML: {str(error.msg)[:200]}.") from None


def _remove_namespaces(root: Element) -> None:
    """Reduce tags to their local names.

    Prefixes and namespace addresses vary between versions and writers; local names do not.
    """
    pending = [(root, 1)]
    while pending:
        element, depth = pending.pop()
        if depth > MAX_DEPTH:
            raise InputError(f"The XML is nested more than {MAX_DEPTH} deep.", code="too_large")
        try:
            element.tag = element.tag.rpartition("}")[2]
        except ValueError:
            raise InputError(f"The XML has the unusable tag <{element.tag[:80]}>.") from None
        pending.extend((child, depth + 1) for child in element)


def _check_counts(root: Element) -> None:
    for tag, most in MAX_ELEMENTS.items():
        if sum(1 for _ in root.iter(tag)) > most:
            raise InputError(f"The DCC has more than {most:,} <{tag}> elements.", code="too_large")
    lists = (element.text or "" for element in root.iter("valueXMLList", "value"))
    if sum(len(text.split(maxsplit=MAX_VALUES)) for text in lists) > MAX_VALUES:
        raise InputError(f"The DCC has more than {MAX_VALUES:,} values.", code="too_large")


def text_at(element: Element | None, path: str = ".") -> str:
    """The text at `path` on one line; of a text in several languages, the English."""
    found = None if element is None else element.find(path)
    if found is None:
        return ""
    contents = found.findall("content")
    english = [content for content in contents if content.get("lang") == "en"]
    chosen = english or contents or [found]
    return " ".join((chosen[0].text or "").split())


def ref_types(element: Element) -> list[str]:
    """The refTypes in lower case, without their namespace: `basic_nominalValue` is `nominalvalue`."""
    return [word.rpartition("_")[2].lower() for word in element.get("refType", "").split()]
