"""What every route that answers with a file shares."""

from typing import Any

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes

from core.models import StoredFile


def binary(*media_types: str) -> dict[tuple[int, str], Any]:
    """The `responses` of a download, for the OpenAPI document."""
    return {(200, media_type): OpenApiTypes.BINARY for media_type in media_types}


def download_headers(name: str, media_type: str) -> dict[str, str]:
    """Only a PDF is shown in place: an uploaded page or picture must never run as part of this site."""
    disposition = content_disposition_header(media_type != "application/pdf", name) or "attachment"
    return {"Content-Type": media_type, "Content-Disposition": disposition, "Cache-Control": "private"}


def download(content: bytes, *, name: str, media_type: str) -> HttpResponse:
    return HttpResponse(content, headers=download_headers(name, media_type))


def download_stored(file: StoredFile) -> HttpResponse:
    response = download(bytes(file.content), name=file.name, media_type=file.media_type)
    response["ETag"] = f'"{file.sha256}"'
    return response
