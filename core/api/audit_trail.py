"""`audit-trail/`: who changed what, when and why."""

import base64
import json
from datetime import UTC, datetime
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param
from rest_framework.views import APIView

from core.api.access import caller
from core.api.filtering import LARGEST_ID, MAX_SEARCH_LENGTH
from core.api.paging import DEFAULT_LIMIT, MAX_LIMIT
from core.api.reading import read_query
from core.api.serializers import StrictSerializer, unknown_name
from core.errors import Refusal
from core.services.audit_trail import Entry, Position, Query, audited_models, trail_page


class HistoryFiltersSerializer(StrictSerializer):
    search = serializers.CharField(
        source="text",
        required=False,
        max_length=MAX_SEARCH_LENGTH,
        help_text="A tag, an old or new value, or a reason.",
    )
    by = serializers.CharField(required=False, max_length=150, help_text="A user's name.")
    since = serializers.DateField(required=False, help_text="The first day.")
    until = serializers.DateField(required=False, help_text="The last day.")


class HistoryQuerySerializer(HistoryFiltersSerializer):
    cursor = serializers.CharField(required=False, help_text="Where to go on, taken from `next`.")
    limit = serializers.IntegerField(min_value=1, max_value=MAX_LIMIT, default=DEFAULT_LIMIT)


class TrailFiltersSerializer(HistoryFiltersSerializer):
    subject_type = serializers.CharField(required=False, help_text="Such as instrument or workorder.")
    subject_id = serializers.IntegerField(
        source="record", required=False, min_value=1, max_value=LARGEST_ID, help_text="With `subject_type`."
    )


class TrailQuerySerializer(TrailFiltersSerializer, HistoryQuerySerializer):
    pass


class ChangeSerializer(StrictSerializer):
    field = serializers.CharField(help_text="Its label, as people read it.")
    old = serializers.JSONField(allow_null=True)
    new = serializers.JSONField(allow_null=True)


class TrailEntrySerializer(StrictSerializer):
    at = serializers.DateTimeField()
    by = serializers.CharField(allow_null=True, help_text="Null for what the system did by itself.")
    action = serializers.ChoiceField(["added", "changed", "discarded"])
    subject_type = serializers.CharField()
    subject_id = serializers.IntegerField()
    subject = serializers.CharField()
    reason = serializers.CharField(allow_blank=True)
    changes = ChangeSerializer(many=True)


class TrailSerializer(StrictSerializer):
    results = TrailEntrySerializer(many=True)
    next = serializers.CharField(allow_null=True)


class AuditTrailView(APIView):
    @extend_schema(
        operation_id="audit_trail_list", parameters=[TrailQuerySerializer], responses=TrailSerializer
    )
    def get(self, request: Request) -> Response:
        """Every change to every record, newest first, with its old and new values."""
        return trail_answer(request, with_kind(request, read_query(request, TrailQuerySerializer)))


def with_kind(request: Request, asked: dict[str, Any]) -> dict[str, Any]:
    """What was asked, with the `kind` of a `Query` in place of `subject_type`."""
    if "subject_type" in asked:
        asked["kind"] = _kind(request, asked.pop("subject_type"))
    elif "record" in asked:
        raise Refusal("Say what kind of record has this id.", field="subject_type")
    return asked


def trail_answer(request: Request, asked: dict[str, Any]) -> Response:
    """A page of the trail. `asked` holds the fields of a `Query`, with `limit` and perhaps `cursor`."""
    wanted = {name: value for name, value in asked.items() if name not in ("cursor", "limit")}
    before = _position(asked["cursor"]) if "cursor" in asked else None
    entries, older = trail_page(Query(**wanted), by=caller(request), before=before, size=asked["limit"])
    link = replace_query_param(request.build_absolute_uri(), "cursor", _cursor(older)) if older else None
    return Response(TrailSerializer({"results": map(_shown, entries), "next": link}).data)


def _kind(request: Request, subject_type: str) -> str:
    kinds = {str(one._meta.model_name): one._meta.label_lower for one in audited_models(caller(request))}
    if subject_type not in kinds:
        raise Refusal(unknown_name(subject_type, list(kinds), what="kind of record"), field="subject_type")
    return kinds[subject_type]


def _shown(entry: Entry) -> dict[str, Any]:
    return {
        "at": entry.position.at,
        "by": entry.by or None,
        "action": entry.action.lower(),
        "subject_type": entry.model._meta.model_name,
        "subject_id": entry.record_id,
        "subject": entry.subject,
        "reason": entry.reason,
        "changes": entry.changes,
    }


def _cursor(position: Position) -> str:
    place = json.dumps([position.at.isoformat(), position.kind, position.row])
    return base64.urlsafe_b64encode(place.encode()).decode()


def _position(cursor: str) -> Position:
    try:
        at, kind, row = json.loads(base64.urlsafe_b64decode(cursor))
        return Position(datetime.fromisoformat(at).astimezone(UTC), str(kind), int(row))
    except (ValueError, TypeError, OverflowError, RecursionError) as error:
        raise Refusal("This cursor does not come from this list.", field="cursor") from error
