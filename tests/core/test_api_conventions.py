import base64
import io
import json
from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.utils import timezone
from rest_framework.exceptions import ValidationError

from core.api import DecimalText, NaturalKey
from core.api.access import RateLimit
from core.api.parsing import ExactJSONParser
from core.models import Job, Token
from core.services.access import issue_token

USERS = "/api/v1/users/"


def error_of(response, status):
    assert response.status_code == status, response.content
    error = response.json()["error"]
    assert set(error) == {"code", "message", "fields"} and error["message"]
    return error


def cursor(*place):
    return base64.urlsafe_b64encode(json.dumps(place).encode()).decode()


@pytest.mark.parametrize(
    ("body", "field"),
    [
        (b"{", None),
        (b"\xff\xfe", None),
        (b"null", None),
        (b"[]", None),
        pytest.param(b"[" * 100_000, None, id="very deep"),
        pytest.param(b'{"a": ' + b"9" * 5000 + b"}", None, id="very long number"),
        (b'{"a": ' + b"[" * 40 + b"]" * 40 + b"}", "a"),
        (b'{"a": [1, NaN]}', "a.1"),
        (b'{"a": 1e999}', "a"),
        (b'{"a": 1' + b"0" * 101 + b"}", "a"),
        (b'{"username": "a\\u0000"}', "username"),
        (b'{"username": "\\ud800"}', "username"),
        (b'{"\\ud800": 1}', None),
        (b'{"username": "a", "role": "viewer", "emial": ""}', "emial"),
        (b'{"username": "a", "role": "viewer", "id": 1}', "id"),
        (b'{"username": "a", "role": null}', "role"),
        (b'{"username": "manager", "role": "viewer"}', "username"),
        (b'{"username": "a", "role": "viewer", "password": "abc"}', "password"),
    ],
)
def test_a_bad_body_is_refused_by_field_and_stores_nothing(api, body, field):
    error = error_of(api.post(USERS, body, content_type="application/json"), 400)
    assert list(error["fields"]) == ([field] if field else [])
    assert User.objects.count() == 1


@pytest.mark.parametrize(
    "query",
    [
        "stauts=done",
        "status=sleeping",
        "status=",
        "status=done&status=failed",
        "kind=%00",
        "limit=0",
        "limit=1001",
        "limit=²",
        "ordering=payload",
        "cursor=x",
        f"cursor={cursor('id', 1, 'x')}",
        f"cursor={cursor('-id', 1, 1)}",
        f"cursor={cursor('run_at', 'soon', 1)}&ordering=run_at",
        f"cursor={cursor('run_at', [1], 1)}&ordering=run_at",
        "updated_since=yesterday",
        "search=" + "a+" * 200,
    ],
)
def test_a_bad_filter_is_refused_by_name(api, query):
    assert list(error_of(api.get(f"/api/v1/jobs/?{query}"), 400)["fields"]) == [query.split("=")[0]]


def test_every_other_refusal_has_the_same_form(api, api_as, client, settings):
    error_of(api.get(f"{USERS}?is_active=perhaps"), 400)
    error_of(client.get(USERS), 401)
    error_of(client.get(USERS, headers={"Authorization": "Bearer wrong"}), 401)
    error_of(api_as("viewer").get(USERS), 403)
    for path in (f"{USERS}999/", f"{USERS}{10**30}/", "/api/v1/nothing/"):
        error_of(api.get(path), 404)
    error_of(api.post(USERS.rstrip("/"), {}), 404)
    error_of(api.delete(USERS), 405)
    error_of(api.post(USERS, "a=1", content_type="text/plain"), 415)
    settings.MAX_REQUEST_BYTES = 10
    error_of(api.post(USERS, {"username": "long enough"}), 413)


def test_too_many_requests_are_told_when_to_return(api, api_as, settings, monkeypatch):
    settings.RATE_LIMIT = 2
    monkeypatch.setattr(RateLimit, "buckets", {})
    assert [api.get(USERS).status_code for _ in range(2)] == [200, 200]
    refused = api.get(USERS)
    error_of(refused, 429)
    assert 1 <= int(refused["Retry-After"]) <= 30
    assert api_as("viewer").get("/api/v1/jobs/").status_code == 200


@pytest.mark.parametrize("ordering", ["id", "-id", "expires_at", "-expires_at"])
def test_paging_neither_skips_nor_repeats_with_ties_nulls_and_writes(api, manager, ordering):
    soon = timezone.now() + timedelta(days=1)
    expiries = [None, soon, soon + timedelta(microseconds=1)] * 4
    for expiry in expiries:
        issue_token(user=manager, by=None, expires_at=expiry)
    wanted = set(Token.objects.values_list("pk", flat=True))
    seen, address = [], f"/api/v1/tokens/?limit=2&ordering={ordering}"
    while address:
        page = api.get(address).json()
        seen += [token["id"] for token in page["results"]]
        address = page["next"]
        issue_token(user=manager, by=None, expires_at=expiries[len(seen) % 3])
    assert len(seen) == len(set(seen))
    assert wanted <= set(seen)


def test_updated_since_takes_an_unescaped_offset(api):
    Job.objects.create(kind="old", updated_at="2020-01-01T09:59:59Z")
    Job.objects.create(kind="new", updated_at="2020-01-01T10:00:00Z")
    found = api.get("/api/v1/jobs/?updated_since=2020-01-01T12:00:00+02:00").json()["results"]
    assert [job["kind"] for job in found] == ["new"]


def test_if_match_stops_the_second_of_two_editors(api, settings):
    settings.WEBHOOK_ALLOWED_HOSTS = ["127.0.0.1"]
    address = f"/api/v1/webhooks/{api.post('/api/v1/webhooks/', {'url': 'http://127.0.0.1/'}).json()['id']}/"
    read = {"If-Match": api.get(address)["ETag"]}
    first = api.patch(address, {"name": "first"}, headers=read)
    error_of(api.patch(address, {"name": "second"}, headers=read), 412)
    assert api.get(address).json()["name"] == "first"
    assert api.patch(address, {"name": "third"}, headers={"If-Match": first["ETag"]}).status_code == 200


@pytest.mark.parametrize(
    ("written", "kept"),
    [
        ("10.00", "10.00"),
        ('"0.10"', "0.10"),
        ("1e-7", "0.0000001"),
        ("7", "7"),
        ("1.00000000000000000001",) * 2,
    ],
)
def test_a_measured_value_keeps_its_digits(written, kept):
    [value] = ExactJSONParser().parse(io.BytesIO(f"[{written}]".encode()))
    assert DecimalText().to_internal_value(value) == kept


@pytest.mark.parametrize("value", ["NaN", "inf", "", True, [1], {}, "1e99999999"])
def test_a_measured_value_must_be_a_number(value):
    with pytest.raises(ValidationError):
        DecimalText().to_internal_value(value)


def test_a_natural_key_is_looked_up_once_and_named_when_unknown(manager, django_assert_num_queries):
    field = NaturalKey("username", User.objects.all(), many=True)
    with django_assert_num_queries(1):
        assert field.to_internal_value(["manager"] * 3) == [manager] * 3
    with pytest.raises(ValidationError, match="No user has the username 'nobody'"):
        field.to_internal_value(["nobody"])
