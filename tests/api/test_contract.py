"""The live server against its OpenAPI document. Run by `make test-contract`."""

import importlib
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import schemathesis

from overview.api.examples import JOURNEY
from tests.support.openapi import DOCUMENT
from tests.support.servers import environment, manage, migrated_lab, running_server

pytestmark = pytest.mark.contract

TOOLS = Path(sys.executable).parent
SEED = "17025"
CHECKS = (
    "not_a_server_error",
    "status_code_conformance",
    "content_type_conformance",
    "response_headers_conformance",
    "response_schema_conformance",
)
# Made-up ids and names would nearly all be refused at the door, so most are taken from the example lab.
# The run must not lock itself out, so what changes a user or a token gets a spare one.
SETTINGS = """
[dictionaries]
ids.values = [1, 2, 3, 4, 5, 8]
tags.values = {tags}
models.values = {models}

[parameters]
"path.id" = {{ dictionary = "ids", probability = 0.8 }}
"body.instrument" = {{ dictionary = "tags", probability = 0.9 }}
"body.model" = {{ dictionary = "models", probability = 0.9 }}
"query.model" = {{ dictionary = "models", probability = 0.5 }}

[[operations]]
include-path = "/api/v1/users/{{id}}/"
parameters = {{ "path.id" = {user} }}

[[operations]]
include-path = "/api/v1/tokens/{{id}}/revoke/"
parameters = {{ "path.id" = {token} }}
"""
# The generator knows a download by only one media type.
GENERATOR_SETTINGS = """
post_hooks: []
content_type_overrides:
  "*/*": application/octet-stream
  application/pdf: application/octet-stream
  application/xml: application/octet-stream
  application/zip: application/octet-stream
  application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: application/octet-stream
"""


@pytest.fixture(scope="module")
def example_lab(tmp_path_factory):
    folder = migrated_lab(tmp_path_factory.mktemp("example"))
    run = manage("demo", data_dir=folder)
    assert run.returncode == 0, run.stderr
    return folder


@pytest.fixture
def server(example_lab, tmp_path):
    """No webhook host is allowed, so no address that a test makes up is ever called."""
    lab = shutil.copytree(example_lab, tmp_path / "lab")
    with running_server(lab, RATE_LIMIT=0, WEBHOOK_ALLOWED_HOSTS="") as server:
        server.bearer = server.token()
        yield server


def listed(server, name):
    return server.api("GET", f"{name}/?limit=1000").json()["results"]


def test_every_record_of_the_example_lab_is_shown_as_the_document_says(server):
    document = schemathesis.openapi.from_path(DOCUMENT)
    options = {"base_url": server.url, "headers": {"Authorization": f"Bearer {server.bearer}"}}
    shown = 0
    for path, operations in document.raw_schema["paths"].items():
        name, _, rest = path.removeprefix("/api/v1/").partition("/")
        if "get" not in operations or "{" in rest.replace("{id}", "") or "." in path or name == "files":
            continue
        operation = document[path]["GET"]
        for place in [{"id": one["id"]} for one in listed(server, name)[:30]] if "{id}" in rest else [{}]:
            answer = operation.Case(path_parameters=place).call(**options, proxies={"http": ""})
            assert answer.status_code < 500, (path, place)
            operation.validate_response(answer)
            shown += answer.status_code == 200
    assert shown > 300


def test_generated_requests_find_no_server_error_and_no_mismatch(server, tmp_path):
    settings = SETTINGS.format(
        tags=json.dumps([one["tag"] for one in listed(server, "instruments")]),
        models=json.dumps([one["name"] for one in listed(server, "models")]),
        user=server.api("POST", "users/", {"username": "spare", "role": "viewer"}).json()["id"],
        token=server.api("POST", "tokens/", {"user": "spare"}).json()["id"],
    )
    (tmp_path / "schemathesis.toml").write_text(settings)
    run = subprocess.run(
        [
            *(TOOLS / "schemathesis", "run", DOCUMENT, "--url", server.url),
            *("--header", f"Authorization: Bearer {server.bearer}", "--checks", ",".join(CHECKS)),
            *("--seed", SEED, "--generation-database", "none", "--no-shrink", "--no-color"),
            *("--phases", "examples,fuzzing", "--max-examples", "25", "--request-timeout", "90"),
            *("--suppress-health-check", "all", "--warnings", "off", "--continue-on-failure"),
        ],
        cwd=tmp_path,
        env=environment(server.data_dir) | {"no_proxy": "127.0.0.1"},
        capture_output=True,
        encoding="utf-8",
    )
    print(run.stdout, run.stderr, server.log.read_text(encoding="utf-8"))
    assert run.returncode == 0
    assert server.api("GET", "users/").status == 200, "The run lost its token, and tried nothing after."


@pytest.fixture
def generated(tmp_path, monkeypatch):
    """Imports a module of a client that was just generated from the document."""
    (tmp_path / "generator.yaml").write_text(GENERATOR_SETTINGS)
    run = subprocess.run(
        [
            *(TOOLS / "openapi-python-client", "generate", "--path", DOCUMENT, "--meta", "none"),
            *("--config", tmp_path / "generator.yaml", "--output-path", tmp_path / "taratura_client"),
            "--fail-on-warning",
        ],
        capture_output=True,
        encoding="utf-8",
    )
    assert run.returncode == 0, run.stdout + run.stderr
    monkeypatch.syspath_prepend(tmp_path)
    return lambda name: importlib.import_module(f"taratura_client.{name}")


def test_a_generated_client_completes_the_main_journey(generated, tmp_path):
    models = generated("models")
    with running_server(migrated_lab(tmp_path / "lab")) as server:
        client = generated("client").AuthenticatedClient(
            server.url, server.token(), raise_on_unexpected_status=True, httpx_args={"trust_env": False}
        )

        def call(operation, *path, **arguments):
            answer = generated(f"api.{operation}").sync_detailed(*path, client=client, **arguments)
            assert answer.status_code < 300, answer.content
            return answer.parsed

        for name, request in (
            ("laboratories", models.LaboratoryRequest),
            ("models", models.DeviceModelRequest),
            ("instruments", models.InstrumentRequest),
            ("certificates", models.CertificateRequest),
        ):
            for body in JOURNEY[f"{name}/"].values():
                call(f"{name}.{name}_create", body=request.from_dict(body))
        [body] = JOURNEY["checks/"].values()
        submitted = call("checks.checks_create", body=models.CheckRequest.from_dict(body))
        check = call("checks.checks_retrieve", submitted.id, wait=60)
        assert (check.status, check.verdict, check.action) == ("decided", "fail", "adjust")
        assert (check.points[0].error, check.points[0].tur) == ("0.00061", pytest.approx(3.675, abs=5e-4))

        [meter] = call("instruments.instruments_list", tag="DMM-1").results
        assert meter.status == "out_of_service"
        [order] = call("work_orders.work_orders_list", instrument="DMM-1").results
        call("work_orders.work_orders_complete_create", order.id, body=models.CompletionRequest(note="Done"))
        orders = call("work_orders.work_orders_list", instrument="DMM-1").results
        assert [one.kind for one in orders] == ["adjustment", "verification"]

        [fitness] = call("fitness.fitness_retrieve", tag=["DMM-1"]).results
        assert "out_of_service" in [reason.code for reason in fitness.reasons]
        assert call("instruments.instruments_chain_retrieve", 1).traceable
        assert call("checks.checks_certificate_pdf", check.id).payload.read().startswith(b"%PDF")
        [rows] = JOURNEY["instruments/sync/"].values()
        counts = call(
            "instruments.instruments_sync_create", body=list(map(models.SyncRowRequest.from_dict, rows))
        )
        assert (counts.created, counts.updated, counts.unchanged) == (1, 1, 0)
