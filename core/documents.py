"""A file that was made to be sent."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Document:
    name: str
    media_type: str
    content: bytes
