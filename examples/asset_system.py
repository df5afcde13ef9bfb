"""An asset system in miniature: it syncs its register, submits a check, and hears the verdict by webhook.

It enters made-up records, so try it on an empty lab:

    export TARATURA_DATA_DIR=/tmp/trial-lab
    TARATURA_WEBHOOK_ALLOWED_HOSTS=127.0.0.1:9000 taratura serve &
    TOKEN=$(taratura token assets --role manager) python examples/asset_system.py
"""

import argparse
import json
import os
import queue
import sys
import threading
import urllib.error
import urllib.parse
import urllib.request
import uuid
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer
from typing import Any

from standardwebhooks import Webhook, WebhookVerificationError

PATIENCE_SECONDS = 60
VOLTS = {"function": "DCV", "unit": "V", "from": "-12", "to": "12"}
MODELS = [
    {"name": "Calibrator", "kind": "calibrator", "diagram": [VOLTS | {"tolerance": "50 µV"}]},
    {"name": "Multimeter", "adjustable": True, "diagram": [VOLTS | {"tolerance": "0.4 mV"}]},
]
REGISTER = [
    {"external_id": "A-1001", "tag": "AS/CAL-1", "model": "Calibrator", "interval": "12 months"},
    {"external_id": "A-1002", "tag": "AS/DMM-1", "model": "Multimeter", "interval": "12 months"},
]


class Taratura:
    def __init__(self, address: str, token: str) -> None:
        self.address, self.token = address.rstrip("/"), token

    def call(self, method: str, path: str, body: object = None) -> Any:
        """A real system stores the key with its request, and sends both again if no answer comes."""
        headers = {
            "Authorization": f"Bearer {self.token}",
            "Content-Type": "application/json",
            "Idempotency-Key": str(uuid.uuid4()),
        }
        data = None if body is None else json.dumps(body).encode()
        request = urllib.request.Request(f"{self.address}/api/v1/{path}", data, headers, method=method)
        try:
            with urllib.request.urlopen(request, timeout=PATIENCE_SECONDS) as response:
                return json.load(response)
        except urllib.error.HTTPError as error:
            sys.exit(f"{method} {path} was refused: {json.load(error)['error']['message']}")
        except OSError as error:
            sys.exit(f"{self.address} does not answer: {error}")

    def find(self, path: str, **filters: str) -> Any:
        return self.call("GET", f"{path}?{urllib.parse.urlencode(filters)}")["results"]

    def add_once(self, path: str, record: dict[str, Any], key: str = "name") -> None:
        if not self.find(path, **{key: record[key]}):
            self.call("POST", path, record)


def listen(port: int, secret: str) -> "queue.Queue[Any]":
    """Events with a good signature. One may come twice, so a real system remembers each `id`."""
    events: queue.Queue[Any] = queue.Queue()

    class Receiver(BaseHTTPRequestHandler):
        def do_POST(self) -> None:
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            try:
                events.put(Webhook(secret).verify(body, dict(self.headers)))
                self.send_response(204)
            except WebhookVerificationError:
                self.send_response(401)
            self.end_headers()

    threading.Thread(target=HTTPServer(("127.0.0.1", port), Receiver).serve_forever, daemon=True).start()
    return events


def sync_register(lab: Taratura) -> None:
    for model in MODELS:
        lab.add_once("models/", model)
    print("Synced:", lab.call("POST", "instruments/sync/", REGISTER))


def certify_standard(lab: Taratura) -> None:
    lab.add_once("laboratories/", {"name": "Example Institute", "kind": "national_institute"})
    day = (datetime.now(UTC) - timedelta(days=30)).date().isoformat()
    certificate = {"instrument": "AS/CAL-1", "laboratory": "Example Institute", "calibrated_on": day}
    lab.add_once("certificates/", certificate | {"number": f"N-{day}"}, key="number")


def check_multimeter(lab: Taratura, events: "queue.Queue[Any]") -> None:
    point = {"function": "DCV", "nominal": "10", "readings": ["10.00012"]}
    check = lab.call(
        "POST", "checks/", {"instrument": "AS/DMM-1", "standards": ["AS/CAL-1"], "points": [point]}
    )
    print(f"Check {check['id']} is {check['status']}.")
    event = events.get(timeout=PATIENCE_SECONDS)
    while event["subject_id"] != check["id"]:
        event = events.get(timeout=PATIENCE_SECONDS)
    print(f"Webhook: {event['type']}, {event['data']['tag']}, {event['data']['verdict']}")
    [fitness] = lab.find("fitness/", tag="AS/DMM-1")
    print(f"Fit for use: {fitness['fit']}, due on {fitness['due_on']}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--server", default="http://127.0.0.1:8000")
    parser.add_argument("--port", type=int, default=9000, help="where to receive the webhook")
    options = parser.parse_args()
    lab = Taratura(options.server, os.environ.get("TOKEN") or sys.exit("Set TOKEN to a manager's token."))
    target = {"url": f"http://127.0.0.1:{options.port}/", "events": ["check.decided"]}
    webhook = lab.call("POST", "webhooks/", target)
    try:
        events = listen(options.port, webhook["secret"])
        sync_register(lab)
        certify_standard(lab)
        check_multimeter(lab, events)
    finally:
        lab.call("PATCH", f"webhooks/{webhook['id']}/", {"active": False})


if __name__ == "__main__":
    main()
