"""Where mail goes: to the managers, and to the owner of a use, who is only a text."""

import re
from collections import defaultdict
from collections.abc import Collection

from django.contrib.auth.models import User
from django.db.models import Q

from calibration.models import Instrument
from core.roles import Role

_ADDRESS = re.compile(r"[\w+'-]+(?:\.[\w+'-]+)*@[a-z0-9-]+(?:\.[a-z0-9-]+)+", re.IGNORECASE)


def manager_addresses() -> set[str]:
    managers = User.objects.filter(Q(membership__role=Role.MANAGER) | Q(is_superuser=True), is_active=True)
    return set(managers.exclude(email="").values_list("email", flat=True))


def owner_addresses(owners: Collection[str]) -> dict[str, set[str]]:
    """The email addresses of each owner.

    The addresses written in each, else the one address that its name has here. A guess would misdirect.
    """
    written = {owner: set(_ADDRESS.findall(owner)) for owner in owners}
    known = {} if all(written.values()) else _addresses_by_name()
    named = {owner: known.get(_folded(owner), set()) for owner in owners}
    return {owner: written[owner] or (named[owner] if len(named[owner]) == 1 else set()) for owner in owners}


def _addresses_by_name() -> dict[str, set[str]]:
    """The email addresses of users and of the register's owners, by name."""
    pairs = list(Instrument.objects.order_by().values_list("owner", "owner_email").distinct())
    for user in User.objects.filter(is_active=True):
        pairs += [(user.username, user.email), (user.get_full_name(), user.email)]
    found = defaultdict(set)
    for name, address in pairs:
        if name and address:
            found[_folded(name)].add(address.lower())
    return found


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())
