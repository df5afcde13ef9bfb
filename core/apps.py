"""Registers the app with Django."""

import django_stubs_ext
from django.apps import AppConfig

# Lets Django's classes take type arguments. It imports most of Django, so the settings are no place for it.
django_stubs_ext.monkeypatch()


class CoreConfig(AppConfig):
    name = "core"
    verbose_name = "System"
