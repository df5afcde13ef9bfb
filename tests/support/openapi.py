"""The OpenAPI document as the code gives it, as committed, and as released.

`make openapi` runs this module, which writes the document unless that would break a caller.
"""

import argparse
import gzip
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
    """The document of each release."""
    copies = sorted((ROOT / "tests" / "releases").glob("*.openapi.yaml.gz"))
    return [gzip.decompress(copy.read_bytes()).decode() for copy in copies]


def main():
    parser = argparse.ArgumentParser(prog="make openapi")
    parser.add_argument("--unreleased", action="store_true", help="allow changes to what no release has had")
    promised = released() if parser.parse_args().unreleased else [committed()]
    text = generated()
    if changes := [change for one in promised for change in breaking_changes(parse(one), parse(text))]:
        advice = "This would break callers. If no release has had these: make openapi ARGS=--unreleased"
        sys.exit("\n".join([*changes, advice]))
    DOCUMENT.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
