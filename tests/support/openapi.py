"""The OpenAPI document as the code gives it, as committed, and as released.

`make openapi` runs this module, which writes the document unless that would break a caller.
"""

import argparse
import shutil
import subprocess
import sys
import tempfile

import yaml

from tests.support.api_changes import breaking_changes
from tests.support.servers import ROOT, manage

DOCUMENT = ROOT / "docs" / "openapi.yaml"


def parse(text):
    return yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def generated():
    """In a process of its own, on SQLite: the bounds of whole numbers depend on the database."""
    with tempfile.TemporaryDirectory() as folder:
        run = manage("spectacular", "--fail-on-warn", data_dir=folder)
    assert run.returncode == 0, run.stderr
    return run.stdout


def committed():
    return DOCUMENT.read_text(encoding="utf-8")


def released():
    """The document at the latest tag such as v1.2.0, or None where there is none."""
    tag = _git("describe", "--tags", "--abbrev=0", "--match", "v[0-9]*")
    return tag and _git("show", f"{tag.strip()}:docs/openapi.yaml")


def _git(*words):
    if not shutil.which("git"):
        return None
    run = subprocess.run(["git", *words], cwd=ROOT, capture_output=True, encoding="utf-8")
    return run.stdout if run.returncode == 0 else None


def main():
    parser = argparse.ArgumentParser(prog="make openapi")
    parser.add_argument("--unreleased", action="store_true", help="allow changes to what no release has had")
    promised = released() if parser.parse_args().unreleased else committed()
    text = generated()
    if promised and (changes := breaking_changes(parse(promised), parse(text))):
        advice = "This would break callers. If no release has had these: make openapi ARGS=--unreleased"
        sys.exit("\n".join([*changes, advice]))
    DOCUMENT.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
