from core.discovery import import_modules
from decisions.models.checks import Check, CheckStandard
from decisions.models.decisions import Action, Decision, Grant, Verdict

__all__ = ["Action", "Check", "CheckStandard", "Decision", "Grant", "Verdict"]

import_modules(__name__)
