"""Embedded mode must run on Windows. mypy checks the calls, and these tests the rest that Linux can show."""

import re
import subprocess
import sys

from django.contrib.auth.hashers import PBKDF2PasswordHasher

from tests.support.servers import ROOT, Server, environment, migrated_lab

TARATURA = (sys.executable, "-X", "warn_default_encoding", "-m", "tests.support.without_posix")
PACKAGES = ("config", "core", "calibration", "traceability", "decisions", "formats", "metrology")


def taratura(*words, lab, stdin=""):
    run = subprocess.run(
        [*TARATURA, *map(str, words)],
        cwd=ROOT,
        env=environment(lab),
        input=stdin,
        capture_output=True,
        encoding="utf-8",
    )
    assert (run.returncode, run.stderr) == (0, ""), run.stdout
    return run.stdout


def test_a_lab_decides_serves_prints_and_moves_its_records(tmp_path):
    lab = migrated_lab(tmp_path / "Prüflabor Ω")
    assert "return_to_service" in taratura("demo", lab=lab)
    server = Server(lab, command=(*TARATURA, "serve"))
    try:
        server.start()
        passed = server.api("GET", "checks/?instrument=EX-TH-1").json()["results"][0]
        assert server.api("GET", f"checks/{passed['id']}/certificate.pdf").content.startswith(b"%PDF")
        register = tmp_path / "register.xlsx"
        register.write_bytes(server.api("GET", "exports/instruments.xlsx").content)
        assert "0 new, 0 changed" in taratura("import_register", register, lab=lab)
        taratura("backup", tmp_path / "lab.zip", lab=lab)
    finally:
        server.kill()
    copy = migrated_lab(tmp_path / "copy")
    taratura("restore", tmp_path / "lab.zip", lab=copy)
    assert taratura("verify", lab=copy).startswith("Nothing differs")


def test_pipes_carry_utf_8_whatever_the_code_page(tmp_path):
    lab, password = migrated_lab(tmp_path), "Meßgerät für 10 kΩ"
    request = '{"value": "1", "from": "kΩ", "to": "Ω"}'
    assert '"unit": "Ω"' in taratura("calculate", "convert", "-", stdin=request, lab=lab)
    taratura("user", "quality", "--role", "viewer", "--password-stdin", stdin=f"{password}\r\n", lab=lab)
    ask = "print(User.objects.get().password)"
    stored = taratura("shell", "--verbosity", "0", "--command", ask, lab=lab).strip()
    assert PBKDF2PasswordHasher().verify(password, stored)


def test_no_date_is_formatted_with_a_directive_that_windows_refuses():
    directive = re.compile(r"""(strftime\(|\{[\w.()]+:)[^}\n]*%([-_^][a-zA-Z]|[klsP])""")
    assert directive.search('f"{day:%-d %B}"') and directive.search('day.strftime("%l:%M")')
    sources = (path for package in PACKAGES for path in (ROOT / package).rglob("*.py"))
    assert [path for path in sources if directive.search(path.read_text(encoding="utf-8"))] == []
