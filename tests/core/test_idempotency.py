from django.contrib.auth.models import User

from core.models import StoredAnswer, Token

TOKENS = "/api/v1/tokens/"
USERS = "/api/v1/users/"
KEY = {"Idempotency-Key": "one"}
ANNA = {"username": "anna", "role": "viewer"}


def test_a_repeat_gets_the_first_answer_whatever_the_order_of_its_keys(api):
    first = api.post(USERS, ANNA, headers=KEY)
    repeat = api.post(USERS, dict(reversed(ANNA.items())), headers=KEY)
    assert (repeat.status_code, repeat.content) == (201, first.content)
    assert repeat["Idempotent-Replayed"] == "true"


def test_concurrent_repeats_have_one_effect(at_once, api_as, manager):
    clients = [api_as(manager) for _ in range(6)]
    answers = at_once(lambda: clients.pop().post(TOKENS, {"user": "manager", "name": "new"}, headers=KEY), 6)
    made = Token.objects.get(name="new")
    assert {(answer.status_code, answer.json()["id"]) for answer in answers} == {(201, made.pk)}


def test_the_same_key_with_another_body_or_path_is_refused(api):
    api.post(USERS, ANNA, headers=KEY)
    for path, body in ((USERS, ANNA | {"username": "bo"}), (TOKENS, ANNA)):
        refused = api.post(path, body, headers=KEY)
        assert (refused.status_code, refused.json()["error"]["code"]) == (422, "idempotency_key_reused")
    assert not User.objects.filter(username="bo").exists()


def test_a_refused_request_does_not_use_up_its_key(api):
    assert api.post(USERS, {"username": "anna"}, headers=KEY).status_code == 400
    assert api.post(USERS, ANNA, headers=KEY).status_code == 201


def test_the_effect_is_undone_if_its_answer_cannot_be_kept(api, monkeypatch):
    monkeypatch.setattr("core.api.idempotency._keep", lambda answer, response: 1 / 0)
    api.raise_request_exception = False
    answer = api.post(USERS, ANNA, headers=KEY)
    assert (answer.status_code, answer.json()["error"]["code"]) == (500, "server_error")
    assert not User.objects.filter(username="anna").exists()


def test_keys_are_each_users_own(api, api_as, client):
    api.post(USERS, ANNA, headers=KEY)
    assert api_as("viewer").post(USERS, ANNA, headers=KEY).status_code == 403
    assert client.post(USERS, ANNA, content_type="application/json", headers=KEY).status_code == 401


def test_a_token_is_not_kept_with_its_answer(api):
    secret = api.post(TOKENS, {"user": "manager"}, headers=KEY).json()["token"]
    assert secret.encode() not in bytes(StoredAnswer.objects.get().body)
    assert api.post(TOKENS, {"user": "manager"}, headers=KEY).json()["token"] is None


def test_an_overlong_key_is_refused(api):
    refused = api.post(USERS, ANNA, headers={"Idempotency-Key": "k" * 256})
    assert list(refused.json()["error"]["fields"]) == ["Idempotency-Key"]
