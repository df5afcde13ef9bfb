"""`users/` and `tokens/`, for managers."""

from typing import Any

from django.contrib.auth.models import User
from django.db.models import Case, F, Value, When
from django.db.models.functions import Coalesce
from django_filters import BooleanFilter, CharFilter, ChoiceFilter, FilterSet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.access import caller
from core.api.fields import NaturalKey
from core.api.idempotency import show_once
from core.api.serializers import StrictModelSerializer, StrictSerializer
from core.api.views import ReadViewSet, ServiceViewSet
from core.models import Token
from core.roles import Permission, Role
from core.services.access import issue_token, revoke_token, save_user


class UserSerializer(StrictModelSerializer[User]):
    role = serializers.ChoiceField(
        Role.choices, allow_null=True, help_text="Null for a user who has none yet."
    )
    password = serializers.CharField(write_only=True, required=False, max_length=200, trim_whitespace=False)

    class Meta:
        model = User
        fields = ("id", "username", "first_name", "last_name", "email", "role", "is_active", "password")

    def validate_role(self, role: str | None) -> str:
        if role is None:
            raise serializers.ValidationError("Give a role. To shut a user out, set is_active to false.")
        return role


class UserFilter(FilterSet):  # type: ignore[misc]
    role = ChoiceFilter(choices=Role.choices)

    class Meta:
        model = User
        fields = ("username", "is_active")


class UserViewSet(ServiceViewSet[User]):
    """Users and their roles. A user is disabled, never deleted."""

    queryset = User.objects.annotate(
        role=Case(When(is_superuser=True, then=Value(Role.MANAGER.value)), default=F("membership__role")),
        changed_at=Coalesce("membership__updated_at", "date_joined"),
    )
    serializer_class = UserSerializer
    save_service = save_user
    read_permission = write_permission = Permission.MANAGE
    filterset_class = UserFilter
    search_fields = ("username", "first_name", "last_name", "email")
    ordering_fields = ("username",)
    updated_fields = ("changed_at",)


class TokenSerializer(StrictModelSerializer[Token]):
    user = NaturalKey("username", User.objects.all())
    active = serializers.BooleanField(read_only=True)

    class Meta:
        model = Token
        fields: tuple[str, ...] = (
            "id",
            "user",
            "name",
            "prefix",
            "active",
            "expires_at",
            "revoked_at",
            "created_at",
        )


class IssuedTokenSerializer(TokenSerializer):
    token = serializers.CharField(read_only=True, allow_null=True, help_text="Shown only this once.")

    class Meta(TokenSerializer.Meta):
        fields = (*TokenSerializer.Meta.fields, "token")


class TokenFilter(FilterSet):  # type: ignore[misc]
    user = CharFilter("user__username")
    revoked = BooleanFilter("revoked_at", "isnull", exclude=True)

    class Meta:
        model = Token
        fields = ("prefix",)


class TokenViewSet(ReadViewSet[Token]):
    """API tokens. A token is shown when it is made, and only its hash is kept."""

    queryset = Token.objects.select_related("user")
    serializer_class = TokenSerializer
    read_permission = write_permission = Permission.MANAGE
    filterset_class = TokenFilter
    search_fields = ("name", "prefix", "user__username")
    ordering_fields = ("expires_at", "updated_at")

    @extend_schema(responses={201: IssuedTokenSerializer})
    def create(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        issued = issue_token(by=caller(request), **self.validated(TokenSerializer))
        response = self.answer(issued.token, 201)
        response.data["token"] = issued.secret
        show_once(response, "token")
        return response

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def revoke(self, request: Request, pk: str) -> Response:
        """The token stops working at once."""
        self.validated(StrictSerializer)
        return self.answer(revoke_token(token=self.get_object(), by=caller(request)))
