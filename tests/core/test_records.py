import pytest
from django.contrib.auth.models import User

from core.errors import Conflict, Refusal, StaleRecord, refusals_in
from core.models import StoredFile, Webhook
from core.services.files import store_file
from core.services.records import locked, store, store_many
from metrology.errors import InputError

pytestmark = pytest.mark.django_db


def new_record(name="first"):
    return Webhook(name=name, url="http://127.0.0.1/", secret="s")


def test_a_change_keeps_old_and_new_values_with_who_and_why(manager):
    record = store(new_record(), by=None)
    store(record, by=manager, reason="Renamed", values={"name": "second"})
    history = record.history.values_list("name", "revision", "history_user", "history_change_reason")
    assert list(history) == [("second", 2, manager.pk, "Renamed"), ("first", 1, None, "")]


def test_an_unchanged_record_is_not_written():
    record = store(new_record(), by=None)
    store(record, by=None, values={"name": "first"})
    assert (locked(record).revision, record.history.count()) == (1, 1)


def test_a_change_made_on_the_object_itself_is_written():
    record = store(new_record(), by=None)
    record.events.append("check.decided")
    store(record, by=None)
    assert locked(record).events == ["check.decided"]


def test_a_stale_record_overwrites_nothing():
    record = store(new_record(), by=None)
    store(locked(record), by=None, values={"name": "theirs"})
    with pytest.raises(StaleRecord):
        store(record, by=None, values={"active": False})
    assert (locked(record).name, locked(record).active) == ("theirs", True)


@pytest.mark.parametrize("values", [{"name": "x" * 101}, {"name": "a\0b"}, {"url": ""}, {"colour": "red"}])
def test_bad_values_are_refused_by_field(values):
    with pytest.raises(Refusal) as refusal:
        store(new_record(), by=None, values=values)
    assert list(refusal.value.fields) == list(values)
    assert not Webhook.objects.exists()


def test_a_duplicate_names_its_field(manager):
    with pytest.raises(Refusal) as refusal:
        store(User(username="manager", password="!"), by=None)
    assert refusal.value.field == "username"


def test_bulk_writes_keep_history_in_few_queries(manager, django_assert_max_num_queries):
    with django_assert_max_num_queries(4):
        records = store_many([new_record(str(number)) for number in range(50)], by=None)
        for record in records:
            record.active = False
        store_many(records, by=manager, fields=["active"], reason="Bulk")
    assert set(Webhook.objects.values_list("active", "revision")) == {(False, 2)}
    history = records[7].history.values_list("history_type", "active", "history_user")
    assert list(history) == [("~", False, manager.pk), ("+", True, None)]


def test_an_immutable_record_cannot_be_changed_in_any_way():
    file = store_file(name="C:\\logs\\a.csv", content=b"abc")
    files = StoredFile.objects.all()
    for change in (file.save, file.delete, files.delete, lambda: files.update(name="b")):
        with pytest.raises(Conflict):
            change()
    assert (file.name, file.size) == ("a.csv", 3)
    assert file.sha256.startswith("ba7816bf8f01cfea")  # FIPS 180-2, appendix B.1
    assert store_file(name="a.csv", content=b"abc") == file


def test_a_refusal_can_be_placed_in_a_row():
    with pytest.raises(Refusal) as refusal, refusals_in("rows", 3):
        raise InputError("Unknown unit.", field="unit")
    assert refusal.value.fields == {"rows.3.unit": ["Unknown unit."]}
