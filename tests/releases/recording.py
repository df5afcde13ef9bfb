"""Records this release's backup: `python -m tests.releases.recording`. A recorded one is never made again.

The example lab gets one of each thing that it lacks. The backup is kept with what the API said of it, and
with the API's document.
"""

import gzip
import json
import os
import sys
import tempfile
from datetime import date, timedelta
from importlib.metadata import version
from pathlib import Path

import django

from tests.releases.reading import answers, client
from tests.support import openapi
from tests.support.receivers import running_receiver
from tests.support.servers import ROOT, environment, manage

FOLDER = Path(__file__).parent
PASSWORD = "not a secret: this lab is made up"


def main():
    backup = FOLDER / f"{version('taratura')}.zip"
    if backup.exists():
        sys.exit(
            f"{backup.name} is recorded already. Raise the version in pyproject.toml, and install again."
        )
    with tempfile.TemporaryDirectory() as data_dir, running_receiver() as receiver:
        assert manage("demo", data_dir=data_dir).returncode == 0
        address = f"127.0.0.1:{receiver.server_port}"
        settings = environment(data_dir, WEBHOOK_ALLOWED_HOSTS=address)
        os.environ.clear()
        os.environ.update(settings, DJANGO_SETTINGS_MODULE="config.settings")
        django.setup()
        add_what_the_example_lacks(f"http://{address}/")
        said = answers()
        said["verify"] = json.loads(manage("verify", "--json", data_dir=data_dir).stdout)
        assert said["verify"]["verified"], said["verify"]
        assert manage("backup", backup, data_dir=data_dir).returncode == 0
    for suffix, text in ((".json.gz", json.dumps(said)), (".openapi.yaml.gz", openapi.generated())):
        backup.with_suffix(suffix).write_bytes(gzip.compress(text.encode(), mtime=0))


def add_what_the_example_lacks(receiver):
    from core.services.jobs import run_pending
    from tests.support.labs import METER, Lab, volts

    lab = Lab(client())
    lab.post("capabilities/", {"unit": "Ω", "lower": "1", "upper": "100", "uncertainty": "5 ppm + 1 mΩ"})
    lab.post("rules/", {"name": "learned", "method": "dobbert", "prior_source": "history"})
    lab.post("column-mappings/", {"name": "Old register", "kind": "register", "columns": {"Nr": "tag"}})
    lab.post("calendar-feeds/", {"name": "Everything"})

    mistyped = lab.check(volts("10", "10.0061"), volts("5", "5.00001"))
    points = [volts("10", "10.00006", "10.00005"), volts("5", "5.00001")]
    lab.post(f"checks/{mistyped['id']}/supersede/", {"reason": "A zero was left out.", "points": points})
    lab.check(volts("10", "10.00001"), on="2025-10-01", conditions={"temperature": "35"})
    lab.check(volts("10", "10.00002"), on="2025-11-03", intermediate=True, rule="learned")
    lab.post("checks/", lab.check_body(volts("10", "10"), on="2025-12-01", draft=True))
    lab.post("usage-reports/", {"instrument": "DMM-1", "at": "2025-10-01T12:00:00Z", "hours": "7.5"})
    later = date.fromisoformat(lab.instrument("EX-DMM-1")["due_on"]) + timedelta(days=30)
    lab.post("extensions/", {"instrument": "EX-DMM-1", "due_on": later, "reason": "Kept in store."})

    lab.add("CAL-2", METER)
    lab.certify("CAL-2", on="2025-06-02")
    doubted = lab.certify("CAL-2", on="2025-06-02", uncertainty="20 µV", points=[volts("10", "10.00001")])
    lab.post(f"certificates/{doubted['id']}/withdraw/", {"reason": "Issued for another unit."})
    with (ROOT / "examples" / "register.csv").open("rb") as file:
        imported = lab.api.post("/api/v1/imports/", {"kind": "register", "file": file}, format="multipart")
    assert imported.status_code in (200, 201, 202), imported.content
    [recall, *_] = lab.get("recalls/", status="open")["results"]
    lab.post(
        f"recalls/{recall['id']}/dispositions/",
        {"kind": "no_action", "impacts": ["worse"], "note": "Measured again."},
    )

    lab.post("users/", {"username": "approver", "role": "manager", "password": PASSWORD})
    lab.patch("lab/", {"require_approval": True})
    webhook = lab.post("webhooks/", {"url": receiver, "events": ["certificate.issued"]})
    lab.add("DMM-2", METER)
    signed = lab.check(volts("10", "10.00001"), tag="DMM-2")
    signing = client("approver").post(f"/api/v1/checks/{signed['id']}/sign/", {"password": PASSWORD})
    assert signing.status_code == 200, signing.content
    [issued] = lab.get("certificates/", instrument="DMM-2")["results"]
    amended = lab.post(f"certificates/{issued['id']}/amend/", {"reason": "The customer moved."})
    assert lab.api.get(f"/api/v1/certificates/{amended['id']}/certificate.pdf").status_code == 200
    run_pending()
    lab.patch(f"webhooks/{webhook['id']}/", {"active": False})


if __name__ == "__main__":
    main()
