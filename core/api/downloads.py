"""What every route that answers with a file shares."""

from typing import IO, Any

from django.http import FileResponse, HttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes

from core.documents import Document
from core.models import StoredFile
from formats.exports import MEDIA_TYPES
from formats.file_names import safe_file_name


def binary(*media_types: str) -> dict[tuple[int, str], Any]:
    """The `responses` of a download, for the OpenAPI document."""
    return {(200, media_type): OpenApiTypes.BINARY for media_type in media_types}


def download(document: Document) -> HttpResponse:
    """Answer with a file.

    Only a PDF is shown in place: an uploaded page or picture must never run as part of this site.
    """
    disposition = content_disposition_header(document.media_type != "application/pdf", document.name)
    headers = {"Content-Disposition": disposition or "attachment", "Cache-Control": "private"}
    return HttpResponse(document.content, content_type=document.media_type, headers=headers)


def download_stored(file: StoredFile) -> HttpResponse:
    response = download(Document(name=file.name, media_type=file.media_type, content=bytes(file.content)))
    response["ETag"] = f'"{file.sha256}"'
    return response


def download_list(file: IO[bytes], *, title: str, form: str) -> FileResponse:
    name = safe_file_name(title, form)
    return FileResponse(file, as_attachment=True, filename=name, content_type=MEDIA_TYPES[form])
