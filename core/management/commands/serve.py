"""`taratura serve`."""

from argparse import ArgumentParser
from typing import Any

from core import commands
from core.embedded import address_of, embedded_worker, listen, run_server


class Command(commands.Command):
    help = "Migrate, then serve. With no broker set, also run the worker and the schedule."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="8000 by default; 0 takes any free port")
        parser.add_argument(
            "--host", default="127.0.0.1", help="the address to listen on; loopback by default"
        )

    def run(self, **options: Any) -> None:
        # The port comes first: a second server started by mistake must not take the first one's jobs.
        server = listen(options["port"], host=options["host"])
        with embedded_worker():
            if options["json"]:
                self.emit_json({"address": address_of(server)})
            else:
                self.stdout.write(f"Taratura is at {address_of(server)} (Ctrl-C stops it)")
            run_server(server)
