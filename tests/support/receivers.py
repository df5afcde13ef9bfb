"""A webhook receiver on loopback that misbehaves as told."""

import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class Receiver(ThreadingHTTPServer):
    """Works through `script`, one entry a request: a status, "stall" or "trickle". After that, 204."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/hook"
        self.script, self.requests, self.accepted = [], [], []
        self.closing = threading.Event()


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        server = self.server
        request = (self.path, dict(self.headers), self.rfile.read(int(self.headers["Content-Length"])))
        server.requests.append(request)
        step = server.script.pop(0) if server.script else 204
        if step == "stall":
            server.closing.wait(600)
        elif step == "trickle":
            with suppress(OSError):
                self.wfile.write(b"HTTP/1.1 200 OK\r\nX-Slow: ")
                while not server.closing.wait(0.2):
                    self.wfile.write(b"z")
        else:
            if step < 300:
                server.accepted.append(request)
            self.send_response(step)
            self.send_header("Location", "/elsewhere")
            self.end_headers()

    def log_message(self, *arguments):
        pass


@contextmanager
def running_receiver():
    with Receiver() as receiver:
        threading.Thread(target=receiver.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield receiver
        finally:
            receiver.closing.set()
            receiver.shutdown()
