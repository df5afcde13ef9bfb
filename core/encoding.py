"""JSON for the values that records hold."""

import json
from datetime import date, time
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.utils.functional import Promise


class JSONEncoder(json.JSONEncoder):
    """A JSON encoder that, unlike Django's, keeps the microseconds of a time."""

    def default(self, o: Any) -> Any:
        if isinstance(o, date | time):
            return o.isoformat()
        if isinstance(o, Decimal | UUID | Promise):
            return str(o)
        return super().default(o)
