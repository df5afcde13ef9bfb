"""What a program written against one OpenAPI document would trip over in another."""

from dataclasses import dataclass, replace

_CEILINGS = ("maximum", "maxLength", "maxItems")
_FLOORS = ("minimum", "minLength", "minItems")


def breaking_changes(old, new):
    """One line for each. Anything that is only added breaks nothing."""
    found = []
    for path, operations in old["paths"].items():
        for method, was in operations.items():
            now = new["paths"].get(path, {}).get(method)
            changes = ["the route is gone"] if now is None else _Comparison(old, new).operation(was, now)
            found += [f"{method.upper()} {path}: {change}" for change in changes]
    return found


def _resolved(document, node):
    """Without the reference, or the `allOf` that only wraps one."""
    if "$ref" in node:
        *_, group, name = node["$ref"].split("/")
        return _resolved(document, document["components"][group][name])
    if "allOf" in node:
        [inner] = node["allOf"]
        return _resolved(document, inner) | {key: value for key, value in node.items() if key != "allOf"}
    return node


def _forms(document, schema):
    """Each form that a value may take."""
    schema = _resolved(document, schema)
    if "oneOf" not in schema:
        return [schema]
    shared = {key: value for key, value in schema.items() if key != "oneOf"}
    return [form | shared for one in schema["oneOf"] for form in _forms(document, one)]


def _parameters(document, operation):
    resolved = (_resolved(document, one) for one in operation.get("parameters", ()))
    return {one["name"]: one for one in resolved}


@dataclass(frozen=True)
class _Comparison:
    """What the caller sends (`sent`) may only grow wider, and what it reads only narrower."""

    old: dict
    new: dict
    sent: bool = True

    def operation(self, was, now):
        if was["operationId"] != now["operationId"]:
            yield f"{was['operationId']} is now named {now['operationId']}"
        yield from self._parameters(_parameters(self.old, was), _parameters(self.new, now))
        body, new_body = was.get("requestBody", {}), now.get("requestBody", {})
        if new_body.get("required") and not body.get("required"):
            yield "a body is now required"
        yield from self._content(body, new_body, "request")
        for status, answer in was["responses"].items():
            if status in now["responses"]:
                yield from replace(self, sent=False)._content(answer, now["responses"][status], status)
            else:
                yield f"{status} is gone"

    def _parameters(self, was, now):
        for name, parameter in was.items():
            if name in now:
                yield from self._schema(parameter["schema"], now[name]["schema"], f"?{name}")
            else:
                yield f"?{name} is gone"
        for name, parameter in now.items():
            if parameter.get("required") and not was.get(name, {}).get("required"):
                yield f"?{name} is now required"

    def _content(self, was, now, place):
        offered = _resolved(self.new, now).get("content", {})
        for media_type, content in _resolved(self.old, was).get("content", {}).items():
            if media_type in offered:
                yield from self._schema(content["schema"], offered[media_type]["schema"], place)
            else:
                yield f"{place} as {media_type} is gone"

    def _schema(self, was, now, place):
        old_forms, new_forms = _forms(self.old, was), _forms(self.new, now)
        for form in old_forms:
            yield from min((list(self._form(form, other, place)) for other in new_forms), key=len)
        old_types = {form.get("type") for form in old_forms}
        if not self.sent and len(new_forms) > 1 and None not in old_types:
            for added in {form.get("type") for form in new_forms} - old_types:
                yield f"{place} may now be {added}"

    def _form(self, was, now, place):
        for key in ("type", "format", "default"):
            if key in was and was[key] != now.get(key):
                yield f"{place} changed its {key} from {was[key]} to {now.get(key)}"
        for choice in was.get("enum", ()):
            if choice not in now.get("enum", [choice]):
                yield f"{place} lost the choice {choice}"
        yield from self._narrowings(was, now, place) if self.sent else self._widenings(was, now, place)
        for name, field in was.get("properties", {}).items():
            if name in now.get("properties", {}):
                yield from self._schema(field, now["properties"][name], f"{place}.{name}")
            else:
                yield f"{place}.{name} is gone"
        for key in ("items", "additionalProperties"):
            if isinstance(was.get(key), dict):
                yield from self._schema(was[key], now.get(key) or {}, f"{place}.*")

    def _narrowings(self, was, now, place):
        if was.get("nullable") and not now.get("nullable"):
            yield f"{place} may no longer be null"
        for name in sorted({*now.get("required", ())} - {*was.get("required", ())}):
            yield f"{place}.{name} is now required"
        for key in ("type", "enum", "pattern", *_CEILINGS, *_FLOORS):
            if key in now and (key not in was or _is_tighter(key, was[key], now[key])):
                yield f"{place} now has the {key} {now[key]}"

    def _widenings(self, was, now, place):
        if now.get("nullable") and not was.get("nullable"):
            yield f"{place} may now be null"
        for name in was.get("required", ()):
            if name in now.get("properties", {}) and name not in now.get("required", ()):
                yield f"{place}.{name} may now be left out"


def _is_tighter(key, was, now):
    if key in _CEILINGS:
        return now < was
    if key in _FLOORS:
        return now > was
    return key == "pattern" and now != was
