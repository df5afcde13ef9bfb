"""A clock that tests set, and an SMTP server on loopback."""

import socket
from datetime import datetime
from email import message_from_bytes, policy
from types import SimpleNamespace

import pytest
from aiosmtpd.controller import Controller
from django.utils import timezone


@pytest.fixture
def clock(monkeypatch):
    """`clock("2026-08-02")` sets noon UTC on that day. The clock goes on ticking from there."""

    def set_to(moment):
        offset = (
            datetime.fromisoformat(moment if "T" in moment else f"{moment}T12:00Z")
            - datetime.now().astimezone()
        )
        monkeypatch.setattr(timezone, "datetime", SimpleNamespace(now=lambda tz: datetime.now(tz) + offset))

    return set_to


class Mailbox:
    def __init__(self):
        self.messages, self.refusing = [], False

    async def handle_DATA(self, server, session, envelope):
        if self.refusing:
            return "451 Try again later"
        self.messages.append(message_from_bytes(envelope.content, policy=policy.default))
        return "250 OK"

    def take(self):
        """The bodies received since the last call, by recipient."""
        taken, self.messages = self.messages, []
        bodies = {message["To"]: message.get_content() for message in taken}
        assert len(bodies) == len(taken)
        return bodies


@pytest.fixture
def mailbox(settings):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    box = Mailbox()
    server = Controller(box, hostname="127.0.0.1", port=port, server_hostname="localhost", ready_timeout=30)
    server.start()
    settings.EMAIL_ENABLED, settings.EMAIL_HOST, settings.EMAIL_PORT = True, "127.0.0.1", port
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    yield box
    server.stop()
