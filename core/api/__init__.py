"""The bases of the API: `serializers`, `fields` and `views` hold what the apps build on.

They can be imported from here too. That is lazy, because Django REST framework imports this package's
authentication while its own views are still loading.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from core.api.fields import DecimalText, NaturalKey
    from core.api.serializers import StrictModelSerializer, StrictSerializer
    from core.api.views import ReadViewSet, ServiceViewSet

__all__ = [
    "DecimalText",
    "NaturalKey",
    "ReadViewSet",
    "ServiceViewSet",
    "StrictModelSerializer",
    "StrictSerializer",
]

_HOMES = {
    "DecimalText": "fields",
    "NaturalKey": "fields",
    "ReadViewSet": "views",
    "ServiceViewSet": "views",
    "StrictModelSerializer": "serializers",
    "StrictSerializer": "serializers",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(name)
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
