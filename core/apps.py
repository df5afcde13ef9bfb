"""Registers the app with Django."""

import django_stubs_ext
from django.apps import AppConfig
from django.db.backends.signals import connection_created

from core.database import tune_connection

# Lets Django's classes take type arguments. It imports most of Django, so the settings are no place for it.
django_stubs_ext.monkeypatch()


class CoreConfig(AppConfig):
    name = "core"
    verbose_name = "System"

    def ready(self) -> None:
        connection_created.connect(tune_connection)
