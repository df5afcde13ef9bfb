"""The templates on offer: the built-in ones, and those that the lab has imported."""

from functools import cache
from importlib.resources import files

from core.documents import Document
from methods.models import LabTemplate
from methods.services.template_files import Template, parse_template

MEDIA_TYPE = "text/plain"
"""Generators of API clients do not know the type of TOML."""
GROUPS = ("Length", "Mass and volume", "Process", "Others")


@cache
def built_in_templates() -> dict[str, Template]:
    found = (one for one in files("methods").joinpath("library").iterdir() if one.name.endswith(".toml"))
    return {one.key: one for one in (parse_template(file.read_text(encoding="utf-8")) for file in found)}


def offered_templates() -> list[Template]:
    """Every template that can be applied, by group and name."""
    imported = {one.key: parse_template(one.text) for one in LabTemplate.objects.filter(retired=False)}
    return sorted((built_in_templates() | imported).values(), key=_place)


def find_template(key: str) -> Template | None:
    imported = LabTemplate.objects.filter(key=key, retired=False).first()
    return parse_template(imported.text) if imported else built_in_templates().get(key)


def is_built_in(template: Template) -> bool:
    return built_in_templates().get(template.key) == template


def exported(template: Template) -> Document:
    """The template's file, with its comments."""
    return Document(
        name=f"{template.key}.toml", media_type=f"{MEDIA_TYPE}; charset=utf-8", content=template.text.encode()
    )


def _place(template: Template) -> tuple[int, str, str]:
    rank = GROUPS.index(template.group) if template.group in GROUPS else len(GROUPS)
    return rank, template.group, template.name.casefold()
