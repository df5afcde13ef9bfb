import copy

import pytest

from core.services.jobs import run_pending
from overview.api.examples import JOURNEY
from tests.support import openapi
from tests.support.api_changes import breaking_changes


def test_the_committed_document_is_current_and_nothing_promised_has_gone():
    text = openapi.generated()
    for promised in [*openapi.released(), openapi.committed()]:
        assert promised == text or breaking_changes(openapi.parse(promised), openapi.parse(text)) == []
    is_current = text == openapi.committed()
    assert is_current, "Run `make openapi`."


def test_the_examples_work_in_their_order(api):
    for route, bodies in JOURNEY.items():
        orders = api.get("/api/v1/work-orders/?kind=adjustment").json()["results"]
        for body in bodies.values():
            answer = api.post(f"/api/v1/{route.format(**orders[0]) if orders else route}", body)
            assert answer.status_code < 300, (route, answer.json())
            run_pending()


def test_the_browsable_document_needs_no_other_host(client, db):
    page = client.get("/api/v1/docs/").content.decode()
    assert "swagger-ui-bundle.js" in page
    assert 'src="http' not in page and 'href="http' not in page


def _json(name):
    return {"content": {"application/json": {"schema": {"$ref": f"#/components/schemas/{name}"}}}}


def _record():
    properties = {
        "tag": {"type": "string", "maxLength": 100},
        "due_on": {"type": "string", "format": "date", "nullable": True},
        "status": {"type": "string", "enum": ["open", "closed"]},
        "readings": {"type": "array", "items": {"oneOf": [{"type": "string"}, {"type": "number"}]}},
    }
    return {"type": "object", "required": ["tag"], "properties": properties}


OPERATION = {
    "operationId": "things_create",
    "parameters": [{"name": "wait", "in": "query", "schema": {"type": "integer", "maximum": 60}}],
    "requestBody": _json("Sent"),
    "responses": {"201": _json("Read")},
}
OLD = {
    "paths": {"/things/": {"post": OPERATION}},
    "components": {"schemas": {"Sent": _record(), "Read": _record()}},
}
GONE = object()


def changed(place, value):
    document = copy.deepcopy(OLD)
    *steps, last = place.split()
    node = document["components"]["schemas"] | document["paths"]
    for step in steps:
        node = node[int(step) if step.isdecimal() else step]
    if value is GONE:
        del node[last]
    else:
        node[last] = value
    return document


@pytest.mark.parametrize(
    ("place", "value", "said"),
    [
        ("/things/ post", GONE, "the route is gone"),
        ("/things/ post operationId", "add", "things_create is now named add"),
        ("/things/ post parameters", [], "?wait is gone"),
        ("/things/ post parameters 0 required", True, "?wait is now required"),
        ("/things/ post parameters 0 schema maximum", 30, "?wait now has the maximum 30"),
        ("/things/ post responses 201", GONE, "201 is gone"),
        ("Read properties due_on", GONE, "201.due_on is gone"),
        (
            "Read properties due_on format",
            "date-time",
            "201.due_on changed its format from date to date-time",
        ),
        ("Read properties tag type", "integer", "201.tag changed its type from string to integer"),
        ("Read properties tag nullable", True, "201.tag may now be null"),
        (
            "Read properties tag",
            {"oneOf": [{"type": "string"}, {"type": "number"}]},
            "201.tag may now be number",
        ),
        ("Read required", [], "201.tag may now be left out"),
        ("Read properties status enum", ["open"], "201.status lost the choice closed"),
        ("Sent required", ["tag", "status"], "request.status is now required"),
        ("Sent properties due_on nullable", False, "request.due_on may no longer be null"),
        ("Sent properties tag maxLength", 50, "request.tag now has the maxLength 50"),
        (
            "Sent properties readings items",
            {"type": "string"},
            "request.readings.* changed its type from number to string",
        ),
        ("Sent properties note", {"type": "string"}, None),
        ("Sent properties tag maxLength", 200, None),
        ("Sent required", [], None),
        ("Read properties status enum", ["open", "closed", "cancelled"], None),
        ("Read properties due_on nullable", False, None),
    ],
)
def test_what_breaks_a_caller_is_named_and_additions_are_not(place, value, said):
    assert breaking_changes(OLD, changed(place, value)) == ([f"POST /things/: {said}"] if said else [])
