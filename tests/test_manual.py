"""What the manual points at exists."""

import re

import pytest
from django.core.management import get_commands

from tests.support.servers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
APPS = (
    "core",
    "calibration",
    "traceability",
    "decisions",
    "usage",
    "scheduling",
    "exchange",
    "methods",
    "overview",
)
FOLDERS = (*APPS, "config", "formats", "metrology", "tests", "benchmarks", "examples")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def text_of(page):
    return page.read_text(encoding="utf-8")


def prose_of(page):
    return re.sub(r"```.*?```", "", text_of(page), flags=re.DOTALL)


def links_in(page):
    """Each link's file, and its anchor or nothing."""
    targets = re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", prose_of(page))
    return [((page.parent / name).resolve() if name else page, anchor) for name, anchor in targets]


def anchors_in(page):
    headings = re.findall(r"^#+ (.+)$", prose_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_and_anchors_resolve(page):
    for target, anchor in links_in(page):
        assert target.exists()
        assert not anchor or anchor in anchors_in(target)


@each_page
def test_the_source_files_that_it_names_exist(page):
    named = re.findall(rf"`((?:{'|'.join(FOLDERS)})/[\w/.-]*)`", text_of(page))
    assert [name for name in named if not (ROOT / name).exists()] == []


def test_the_readme_leads_to_every_page():
    assert set(PAGES[1:]) <= {target for target, _ in links_in(ROOT / "README.md")}


def test_every_command_is_in_the_operators_page():
    named = set(re.findall(r"`(\w+)[ `]", prose_of(ROOT / "docs/operator.md")))
    assert {name for name, app in get_commands().items() if app in APPS} <= named


def test_every_subject_of_the_services_is_in_the_architecture_page():
    subjects = {path.parent.name for path in (ROOT / "decisions/services").glob("*/__init__.py")}
    assert subjects <= set(re.findall(r"`(\w+)/`", text_of(ROOT / "docs/architecture.md")))
