"""Keeps files."""

import hashlib
import mimetypes

from core.models import StoredFile


def store_file(*, name: str, content: bytes, media_type: str = "") -> StoredFile:
    """Store a file. The same bytes under the same name are kept once."""
    base_name = name.replace("\\", "/").rpartition("/")[2]
    name = "".join(filter(str.isprintable, base_name))[-255:] or "file"
    media_type = media_type[:150] or mimetypes.guess_type(name)[0] or "application/octet-stream"
    identity = {"name": name, "media_type": media_type, "sha256": hashlib.sha256(content).hexdigest()}
    known: StoredFile | None = StoredFile.objects.defer("content").filter(**identity).first()
    return known or StoredFile.objects.create(content=content, size=len(content), **identity)
