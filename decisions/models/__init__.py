from core.discovery import import_modules
from decisions.models.checks import Check, CheckStandard
from decisions.models.decisions import Action, Decision, Grant

__all__ = ["Action", "Check", "CheckStandard", "Decision", "Grant"]

import_modules(__name__)
