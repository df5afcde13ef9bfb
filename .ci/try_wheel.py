"""Builds the wheel, installs it elsewhere, and uses it as a new user would."""

import shutil
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from tests.support.clusters import Program, Redis, running_postgresql  # noqa: E402
from tests.support.servers import Server, environment  # noqa: E402

PAGES = ("/admin/login/", "/static/unfold/css/styles.css", "/api/v1/docs/", "/api/v1/schema/")


def run(*words, **options):
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, encoding="utf-8", **options).stdout


def build(folder):
    """From a copy of the tracked files, so that nothing left in the checkout can help."""
    tracked = run("git", "ls-files", cwd=ROOT).splitlines()
    for name in tracked:
        (folder / "source" / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, folder / "source" / name)
    run(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", folder, folder / "source")
    [wheel] = folder.glob("*.whl")
    packed = set(zipfile.ZipFile(wheel).namelist())
    packages = {name.split("/")[0] for name in packed}
    missing = [name for name in tracked if name.split("/")[0] in packages and name not in packed]
    assert not missing, f"The wheel lacks {missing}"
    return wheel


def install(wheel, folder):
    venv.create(folder, with_pip=True)
    run(folder / "bin/pip", "install", "-q", "--constraint", ROOT / "requirements.txt", wheel)
    return folder / "bin/taratura"


def use(taratura, data_dir):
    run(taratura, "demo", cwd=data_dir.parent, env=environment(data_dir))
    server = Server(data_dir, command=(taratura, "serve"))
    try:
        server.start()
        for page in PAGES:
            assert server.request("GET", page).status == 200, page
        checks = server.api("GET", "checks/").json()["results"]
        passed = next(one for one in checks if one["verdict"] == "pass" and not one["outside_certificate"])
        assert server.api("GET", f"checks/{passed['id']}/certificate.pdf").content.startswith(b"%PDF")
    finally:
        server.kill()


def use_in_a_cluster(taratura, folder):
    """The tests' own environment has the development tools, which can hide a missing dependency."""
    with Redis(folder) as broker, running_postgresql(folder / "postgresql.log") as database:
        variables = environment(folder / "cluster", BROKER_URL=broker.url, DATABASE_URL=database.url)
        options = {"cwd": folder, "env": variables}
        run(taratura, "migrate", **options)
        with Program(
            [taratura.with_name("celery"), "-A", "config", "worker"], folder / "worker.log", options
        ):
            run(taratura, "demo", **options)
        run(taratura, "verify", **options)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        taratura = install(build(folder), folder / "venv")
        use(taratura, folder / "data")
        use_in_a_cluster(taratura, folder)
    print("The wheel works.")
