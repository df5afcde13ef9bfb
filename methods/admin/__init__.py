"""The app's admin pages. Every module here is found by itself; `core.admin` is the guide."""

from core.discovery import import_modules

import_modules(__name__)
