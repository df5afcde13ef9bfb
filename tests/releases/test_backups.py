"""What users stored with any release opens whole in this one, verifies, and goes on working."""

import gzip
import json
import subprocess
import sys
import tomllib
from contextlib import nullcontext
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.support.clusters import POSTGRESQL, new_database
from tests.support.servers import ROOT, environment, manage, running_server, wait_for

FOLDER = Path(__file__).parent
BACKUPS = sorted(FOLDER.glob("*.zip"))


def lost(then, now, path=""):
    """Where `now` says less or other than `then`. It may have more fields."""
    if isinstance(then, dict) and isinstance(now, dict):
        return [gap for key in then for gap in lost(then[key], now.get(key, ...), f"{path}/{key}")]
    if isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        return [gap for index, one in enumerate(then) for gap in lost(one, now[index], f"{path}/{index}")]
    return [] if then == now else [f"{path}: {then!r} became {now!r}"]


def row_counts(backup):
    with ZipFile(backup) as archive:
        return {
            name: table["rows"] for name, table in json.loads(archive.read("manifest.json"))["tables"].items()
        }


def test_this_release_has_its_backup():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["version"]
    assert FOLDER / f"{version}.zip" in BACKUPS


def test_what_is_lost_is_noticed():
    then = {"checks": {"1": {"points": [{"error": "0.10"}], "note": None}}}
    assert lost(then, {"checks": {"1": {"points": [{"error": "0.10", "new": 1}], "note": None}}}) == []
    assert len(lost(then, {"checks": {"1": {"points": [{"error": "0.1"}]}}})) == 2


@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_a_released_backup_opens_whole_verifies_and_goes_on(backup, tmp_path):
    then = json.loads(gzip.decompress(backup.with_suffix(".json.gz").read_bytes()))
    with new_database("release") if POSTGRESQL else nullcontext("") as url:
        lab = {"data_dir": tmp_path / "lab", "DATABASE_URL": url}
        restore = manage("restore", backup, **lab)
        assert restore.returncode == 0, restore.stderr
        assert manage("backup", tmp_path / "again.zip", **lab).returncode == 0
        kept = row_counts(tmp_path / "again.zip")
        assert [name for name, rows in row_counts(backup).items() if kept.get(name, 0) < rows] == []

        reading = [sys.executable, "-m", "tests.releases.reading"]
        now = json.loads(subprocess.check_output(reading, cwd=ROOT, env=environment(**lab)))
        now["verify"] = json.loads(manage("verify", "--json", **lab).stdout)
        assert now["verify"]["verified"]
        assert lost(then, now) == []

        with running_server(**lab) as server:
            point = {"nominal": "10", "readings": ["10.00061"], "uncertainty": "0.00005"}
            body = {"instrument": "DMM-2", "conditions": {"temperature": "23"}, "points": [point]}
            address = f"checks/{server.api('POST', 'checks/', body).json()['id']}/"
            assert wait_for(lambda: server.api("GET", address).json()["verdict"]) == "fail"
        after = json.loads(manage("verify", "--json", **lab).stdout)
        assert (after["verified"], after["decisions"]) == (True, then["verify"]["decisions"] + 1)
