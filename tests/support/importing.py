"""Uploading files through the API, as a client does."""

from pathlib import Path

from django.core.files.uploadedfile import SimpleUploadedFile

from core.services.jobs import run_pending

EXAMPLES = Path(__file__).parents[2] / "examples"


def upload(api, kind, content, *, name="file.csv", **options):
    """The import as it ends. `content` is text, bytes or a path."""
    if isinstance(content, Path):
        name, content = content.name, content.read_bytes()
    file = SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
    response = api.post("/api/v1/imports/", {"kind": kind, "file": file, **options}, format="multipart")
    assert response.status_code == 202, response.content
    run_pending()
    return api.get(f"/api/v1/imports/{response.json()['id']}/").json()


def imported(api, kind, content, **options):
    """The report of an import that must succeed."""
    answer = upload(api, kind, content, **options)
    assert answer["status"] == "imported", (answer["error"], answer["report"].get("rejected"))
    return answer["report"]


def counts(report):
    return report["created"], report["updated"], report["unchanged"]


def fetched(client, path, **query):
    response = client.get(path, query)
    assert response.status_code == 200, (path, response.content[-2000:])
    return response.getvalue()
