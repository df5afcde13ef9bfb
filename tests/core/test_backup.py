import json
import threading
from zipfile import ZipFile

import pytest
from django.db import connection

from core.backup import saving
from core.backup.saving import save_backup
from core.models import Event
from core.services.events import record_event
from core.services.files import store_file
from tests.support.servers import manage, migrated_lab

# Numbered anew by every migration, and so not expected to be the same.
DJANGOS_OWN = ("tables/auth.permission.jsonl", "tables/contenttypes.contenttype.jsonl")


def contents(path):
    with ZipFile(path) as archive:
        names = [
            name for name in archive.namelist() if name.startswith("tables/") and name not in DJANGOS_OWN
        ]
        return {name: [json.loads(line) for line in archive.open(name)] for name in names}


def rewritten(path, change):
    copy = path.with_name("changed.zip")
    with ZipFile(path) as source, ZipFile(copy, "w") as target:
        for name in source.namelist():
            target.writestr(name, change(name, source.read(name)))
    return copy


@pytest.fixture
def backup(api, manager, tmp_path):
    store_file(name="µ.bin", content=bytes(range(256)) * 100)
    record_event("test", manager, {"reading": "10.00", "pfa": 1.5e-300, "none": None, "text": "Ω\n\u2028"})
    save_backup(tmp_path / "lab.zip")
    return tmp_path / "lab.zip"


@pytest.fixture
def unused(tmp_path):
    return migrated_lab(tmp_path / "unused")


def test_a_restored_lab_is_the_same_goes_on_working_and_is_never_overwritten(backup, unused, tmp_path):
    lab = {"data_dir": unused}
    restore = manage("restore", backup, **lab)
    assert restore.returncode == 0, restore.stderr
    assert manage("backup", tmp_path / "again.zip", **lab).returncode == 0
    assert contents(tmp_path / "again.zip") == contents(backup)
    assert manage("token", "new", "--role", "viewer", **lab).returncode == 0
    refused = manage("restore", backup, **lab)
    assert (refused.returncode, "never overwrites" in refused.stderr) == (2, True)


def test_a_damaged_backup_loads_nothing(backup, unused):
    def without_users(name, data):
        return b"" if name == "tables/auth.user.jsonl" else data

    def from_the_future(name, data):
        return data.replace(b'"version": 1', b'"version": 99') if name == "manifest.json" else data

    for change, cause in ((without_users, "damaged"), (from_the_future, "later release")):
        refused = manage("restore", rewritten(backup, change), data_dir=unused)
        assert (refused.returncode, cause in refused.stderr) == (2, True), refused.stderr
    cut = backup.with_name("cut.zip")
    cut.write_bytes(backup.read_bytes()[:-100])
    assert manage("restore", cut, data_dir=unused).returncode == 2
    assert manage("restore", backup, data_dir=unused).returncode == 0


def test_a_backup_of_an_earlier_shape_is_restored_and_migrated(unused, tmp_path):
    old = {"data_dir": tmp_path / "old"}
    assert manage("migrate", "auth", "0008", **old).returncode == 0
    assert manage("backup", tmp_path / "old.zip", **old).returncode == 0
    restore = manage("restore", tmp_path / "old.zip", data_dir=unused)
    assert restore.returncode == 0, restore.stderr
    assert manage("migrate", "--check", data_dir=unused).returncode == 0


def test_a_backup_sees_one_moment_and_stops_no_writer(transactional_db, manager, tmp_path, monkeypatch):
    write_table = saving._write_table

    def write_elsewhere():
        record_event("meanwhile", manager)
        connection.close()

    def write_table_during_work(archive, label, model):
        if label == "core.event":
            writer = threading.Thread(target=write_elsewhere)
            writer.start()
            writer.join()
        return write_table(archive, label, model)

    monkeypatch.setattr(saving, "_write_table", write_table_during_work)
    assert save_backup(tmp_path / "lab.zip")["core.event"] == 0
    assert Event.objects.count() == 1


def test_backup_replaces_no_file_unasked_and_saves_no_missing_lab(backup, unused, tmp_path):
    before = backup.read_bytes()
    assert manage("backup", backup, data_dir=unused).returncode == 2
    assert manage("backup", backup, "--overwrite", data_dir=tmp_path / "mistyped").returncode == 2
    assert backup.read_bytes() == before
    assert not list(tmp_path.glob("*.partial"))
