"""The web server, and the Celery worker and beat that run beside it when there is no broker."""

import gc
import signal
import socket
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from importlib import import_module
from typing import Any

import waitress
from celery.beat import EmbeddedService
from celery.concurrency.base import BasePool, apply_target
from celery.worker import WorkController, state
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.base.base import BaseDatabaseWrapper

from core.errors import Refusal
from core.services.jobs import run_periodic
from core.worker.broker import celery_app, embedded_worker_running
from core.worker.queues import DECISIONS, DEFAULT, SCHEDULE, WEBHOOKS
from core.worker.registry import load_tasks
from core.worker.sweeper import reclaim, sweep

THREADS = {DECISIONS: 1, DEFAULT: 2, WEBHOOKS: 1, SCHEDULE: 1}


class QueuePool(BasePool):  # type: ignore[misc]
    """Celery's thread pool, but with threads of its own for each queue, so that none can starve another."""

    body_can_be_buffer = True
    signal_safe = False

    def on_start(self) -> None:
        self.connections: list[BaseDatabaseWrapper] = []
        self.executors = {
            queue: ThreadPoolExecutor(count, queue, self._note_connection) for queue, count in THREADS.items()
        }

    def _note_connection(self) -> None:
        """Remember this thread's database connection, for the pool to close when the thread has ended."""
        connection = connections[DEFAULT_DB_ALIAS]
        connection.inc_thread_sharing()
        self.connections.append(connection)

    def on_stop(self) -> None:
        for executor in self.executors.values():
            executor.shutdown(wait=False, cancel_futures=True)
        for executor in self.executors.values():
            executor.shutdown()
        for connection in self.connections:
            connection.close()

    def on_apply(
        self, target: Any, args: Any, kwargs: Any, callback: Any = None, accept_callback: Any = None, **_: Any
    ) -> None:
        _name, _task_id, request, *_body = args
        executor = self.executors[request["delivery_info"]["routing_key"]]
        executor.submit(apply_target, target, args, kwargs, callback, accept_callback)


@contextmanager
def embedded_worker() -> Iterator[None]:
    """Run jobs and the schedule in this process. With a broker set, that is left to the cluster's workers."""
    if settings.BROKER_URL or embedded_worker_running.is_set():
        yield
        return
    app = celery_app()
    app.loader.import_default_modules()
    load_tasks()
    reclaim(everything=True)
    worker = WorkController(
        app=app, pool_cls=QueuePool, concurrency=sum(THREADS.values()), use_eventloop=False
    )
    worker_thread = threading.Thread(target=worker.start, name="worker", daemon=True)
    beat = EmbeddedService(app, thread=True, max_interval=1, scheduler_cls=app.conf.beat_scheduler)
    worker_thread.start()
    beat.start()
    embedded_worker_running.set()
    try:
        sweep()
        run_periodic()
        yield
    finally:
        embedded_worker_running.clear()
        beat.stop()
        state.should_stop = 0  # Celery's way to ask for a warm shutdown, with this exit status.
        worker_thread.join()
        state.should_stop = None


def listen(port: int, *, host: str) -> Any:
    if not 0 <= port <= 65535:
        raise Refusal("A port is a number up to 65535.", field="port")
    try:
        return waitress.create_server(
            get_wsgi_application(),
            sockets=_bound_sockets(host, port),
            threads=settings.WEB_THREADS,
            ident="Taratura",
            connection_limit=400,
            # Django refuses an oversized body in the API's error form; this only stops the absurd.
            max_request_body_size=max(8 * settings.MAX_REQUEST_BYTES, 2**28),
            clear_untrusted_proxy_headers=not settings.BEHIND_TLS_PROXY,
        )
    except (OSError, ValueError) as error:
        raise Refusal(f"Cannot listen on {host}:{port}: {error}. Choose another with --port.") from error


def _bound_sockets(host: str, port: int) -> list[socket.socket]:
    """Bind the server's sockets.

    waitress would bind with SO_REUSEADDR, which on Windows lets a second server take a port in use.
    """
    name = None if host == "*" else host.strip("[]")
    found = socket.getaddrinfo(name, port, type=socket.SOCK_STREAM, flags=socket.AI_PASSIVE)
    addresses = {address: family for family, _, _, _, address in found}
    return [socket.create_server(address, family=family) for address, family in addresses.items()]


def address_of(server: Any) -> str:
    listening = getattr(server, "effective_listen", None) or [(server.effective_host, server.effective_port)]
    host, port = listening[0]
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def run_server(server: Any) -> None:
    """Serve until stopped.

    A service manager's SIGTERM stops the server as Ctrl-C does: running requests finish first.
    """
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, signal.default_int_handler)
    warm_up_server()
    server.run()


def warm_up_server() -> None:
    """Load all pages, and exempt their code from garbage collection, whose scans stall requests."""
    import_module(settings.ROOT_URLCONF)
    gc.freeze()
