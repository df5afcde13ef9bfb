"""Taking in a lab's own template, and retiring it."""

from uuid import uuid4

from django.contrib.auth.models import User
from django.db import transaction

from core.errors import REFUSALS, Conflict, Refusal, as_refusal
from core.roles import Permission, require
from core.services.records import for_update, locked, store
from methods.models import LabTemplate
from methods.services.applying import build_model
from methods.services.catalogue import built_in_templates, find_template
from methods.services.questions import read_answers
from methods.services.template_files import Template, parse_template
from metrology.errors import in_field


@transaction.atomic
def import_template(*, text: str, by: User | None) -> Template:
    """Try a template's file and keep it. A changed file needs a higher version, as certificates cite it."""
    require(by, Permission.MANAGE)
    template = parse_template(text.removeprefix("\ufeff").replace("\r\n", "\n").strip() + "\n")
    if find_template(template.key) == template:
        return template
    record = for_update(LabTemplate.objects.filter(key=template.key)).first()
    known = [one.version for one in (record, built_in_templates().get(template.key)) if one]
    if template.version <= max(known, default=0) and not (record and record.text == template.text):
        raise Refusal(
            f"The template {template.key} already has version {max(known)}. Raise the version to "
            f"{max(known) + 1}, or give this one a key of its own.",
            field="version",
        )
    _try(template)
    values = {"key": template.key, "name": template.name, "version": template.version, "text": template.text}
    store(record or LabTemplate(), values={**values, "retired": False}, by=by)
    return template


@transaction.atomic
def retire_template(*, record: LabTemplate, by: User | None, reason: str = "") -> LabTemplate:
    """Stop offering an imported template. What was made from it stays, and a built-in one comes back."""
    require(by, Permission.MANAGE)
    record = locked(record)
    if record.retired:
        raise Conflict(f"{record} is retired already.")
    return store(record, values={"retired": True}, by=by, reason=reason)


def _try(template: Template) -> None:
    """Apply the template with its defaults and examples, and keep nothing."""
    try:
        with transaction.atomic():
            with in_field("answers"):
                answers = read_answers(template.questions, template.values, {}, examples=True)
            build_model(template, answers, name=f"Trial {uuid4().hex[:8]}", by=None)
            transaction.set_rollback(True)
    except REFUSALS as error:
        refusal = as_refusal(error)
        message = f"With its defaults and examples, the template does not work. {refusal.message}"
        raise Refusal(message, code=refusal.code, field=refusal.field) from error
