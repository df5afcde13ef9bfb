import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from config import environment
from config.secret_key import stored_secret_key
from tests.support.servers import ROOT, manage


def test_processes_that_start_together_share_one_key_of_their_own(tmp_path):
    with ThreadPoolExecutor(8) as threads:
        keys = set(threads.map(stored_secret_key, [tmp_path / "lab"] * 8))
    assert len(keys) == 1
    assert stored_secret_key(tmp_path / "other") not in keys


@pytest.mark.parametrize(
    ("name", "value"),
    [("TIME_ZONE", "Mars/Olympus"), ("DATABASE_URL", "mysql:///lab"), ("RATE_LIMIT", "many"), ("DEBUG", "2")],
)
def test_a_bad_setting_is_named_without_a_traceback(tmp_path, name, value):
    run = manage("schedule", data_dir=tmp_path, **{name: value})
    assert run.returncode == 2
    assert run.stderr.startswith(f"TARATURA_{name} cannot be used")


def test_a_setting_can_come_from_a_file(tmp_path, monkeypatch):
    (tmp_path / "secret").write_text("from the file\n")
    monkeypatch.setenv("TARATURA_SECRET_KEY_FILE", str(tmp_path / "secret"))
    assert environment.read("SECRET_KEY", str, "") == "from the file"


def test_mail_is_off_until_a_server_is_named(settings):
    assert not settings.EMAIL_ENABLED
    parsed = environment.email("smtp+tls://lab:p%40ss@mail.example:587")
    assert (parsed["EMAIL_HOST_PASSWORD"], parsed["EMAIL_PORT"], parsed["EMAIL_USE_TLS"]) == (
        "p@ss",
        587,
        True,
    )


def test_every_setting_is_in_the_reference():
    read = set(re.findall(r'read\(\s*"(\w+)"', (ROOT / "config/settings.py").read_text(encoding="utf-8")))
    reference = (ROOT / "docs/settings.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `TARATURA_(\w+)`", reference, re.MULTILINE)) == read
