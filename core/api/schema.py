"""What the OpenAPI document says of every operation: its errors and its guarding headers."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.plumbing import force_instance
from drf_spectacular.utils import OpenApiParameter

ERRORS = {
    "4XX": (
        "Refused",
        "400 bad input, 401 no valid token, 403 not this role, 404 no such record, 409 not in this state, "
        "412 changed meanwhile, 413 too large, 422 key reused, 429 too many (see `Retry-After`).",
    ),
    "503": ("Unavailable", "The database cannot be used just now. Try again after `Retry-After`."),
}
HEADERS = {
    "POST": ("Idempotency-Key", "Any text that is new for this request. A repeat gets the first answer."),
    "PATCH": ("If-Match", "The ETag last read. If the record has changed since, the answer is 412."),
}


class Schema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        operation = super().get_operation(*args, **kwargs)
        if operation is None:
            return None
        for code, (name, _) in ERRORS.items():
            operation["responses"].setdefault(code, {"$ref": f"#/components/responses/{name}"})
        if self.method in HEADERS:
            name, _ = HEADERS[self.method]
            operation.setdefault("parameters", []).append({"$ref": f"#/components/parameters/{name}"})
        return operation

    def _get_serializer_name(self, *args: Any, **kwargs: Any) -> str:
        """Name a schema without doubling the ending "Request", since generated clients take the name."""
        name: str = super()._get_serializer_name(*args, **kwargs)
        return name.replace("RequestRequest", "Request")

    def _map_basic_serializer(self, serializer: Any, direction: str) -> Any:
        """Promise in an answer the fields that a request may leave out, if `always_answered` names them."""
        schema = super()._map_basic_serializer(serializer, direction)  # type: ignore[no-untyped-call]
        if direction == "response" and (names := getattr(serializer, "always_answered", ())):
            schema["required"] = sorted({*schema.get("required", ()), *names})
        return schema

    def _get_filter_parameters(self) -> Any:
        parameters = super()._get_filter_parameters()  # type: ignore[no-untyped-call]
        searchable = getattr(self.view, "search_fields", None)
        return [each for each in parameters if searchable or each["name"] != "search"]


def documented_parameters(view: Any, method: str) -> list[str]:
    """The query parameters that `extend_schema` declares for the view's present action."""
    handler = getattr(view, method.lower(), None)
    schema = getattr(handler, "kwargs", {}).get("schema", Schema)()
    schema.view, schema.method = view, method
    names = []
    for declared in schema.get_override_parameters():
        if not isinstance(declared, OpenApiParameter):
            names += force_instance(declared).fields
        elif declared.location == OpenApiParameter.QUERY:
            names.append(declared.name)
    return names


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = "core.api.access.BearerAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, Any]:
        return {"type": "http", "scheme": "bearer", "description": "From `taratura token NAME --role ROLE`."}


def add_shared_components(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    text = {"type": "string"}
    fields = {"type": "object", "additionalProperties": {"type": "array", "items": text}}
    error = {
        "type": "object",
        "required": ["code", "message", "fields"],
        "properties": {"code": text, "message": text, "fields": fields},
        "example": {
            "code": "invalid",
            "message": "Unknown unit.",
            "fields": {"points.0.unit": ["Unknown unit."]},
        },
    }
    schemas = result["components"].setdefault("schemas", {})
    schemas["Error"] = {"type": "object", "required": ["error"], "properties": {"error": error}}
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    result["components"]["responses"] = {
        name: {"description": description, "content": content} for name, description in ERRORS.values()
    }
    result["components"]["parameters"] = {
        name: {"name": name, "in": "header", "description": description, "schema": text}
        for name, description in HEADERS.values()
    }
    return result
