"""Jobs and scheduled work. Importing a module declares its handlers."""

from core.discovery import import_modules

import_modules(__name__)
