"""Describing a body that is one entry or a list of them."""

from typing import Any

from drf_spectacular.utils import PolymorphicProxySerializer


def one_or_many(serializer: Any) -> PolymorphicProxySerializer:
    return PolymorphicProxySerializer(
        component_name=f"OneOrMany{serializer.__name__.removesuffix('Serializer')}",
        serializers=[serializer, serializer(many=True)],
        resource_type_field_name=None,
        many=False,
    )
