"""Pages that stand alone, and the sidebar."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import wraps
from typing import Any, cast

from django import forms
from django.contrib import admin
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.urls import URLPattern, path, reverse

from core.admin.components import joined, notice, paragraph
from core.admin.forms import Fieldsets, attempt, form_html
from core.errors import REFUSALS, as_refusal
from core.roles import Permission, allowed, require

View = Callable[..., HttpResponseBase]

GROUPS = ("", "Work", "Register", "Traceability", "Analysis", "Files", "Settings", "System")
OPEN_GROUPS = ("", "Work")


@dataclass(frozen=True)
class Menu:
    """An entry of the sidebar. `group` is one of `GROUPS`, and a lower `order` comes first."""

    group: str
    title: str
    icon: str = "circle"
    order: int = 50


_patterns: list[URLPattern] = []
_entries: dict[str, tuple[Menu, Permission]] = {}
admin.site.extra_urls = lambda: _patterns  # type: ignore[attr-defined]


def user_of(request: HttpRequest) -> User:
    """The signed-in user. Admin pages are served to nobody else."""
    return cast(User, request.user)


def add_menu(menu: Menu, url_name: str, permission: Permission = Permission.VIEW) -> None:
    _entries[url_name] = (menu, permission)


def guarded(view: View, permission: Permission) -> View:
    """Restrict a view to the roles that have the permission, and show its refusals as a page."""

    @wraps(view)
    def checked(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        try:
            require(request.user, permission)
            return view(request, *args, **kwargs)
        except REFUSALS as error:
            refusal = as_refusal(error)
            return show(
                request, "Not possible", notice(refusal.describe(), tone="bad"), status=refusal.status
            )

    return cast(View, admin.site.admin_view(checked))


def page(
    route: str, *, name: str, permission: Permission = Permission.VIEW, menu: Menu | None = None
) -> Callable[[View], View]:
    """Serve the view under /admin/, as `admin:<name>`."""

    def register(view: View) -> View:
        _patterns.append(path(route, guarded(view, permission), name=name))
        if menu:
            add_menu(menu, f"admin:{name}", permission)
        return view

    return register


def show(
    request: HttpRequest,
    title: str,
    *content: Any,
    tools: Any = "",
    template: str = "taratura/page.html",
    context: Mapping[str, Any] | None = None,
    status: int = 200,
) -> HttpResponse:
    """A page of components. `tools` are buttons beside its title."""
    request.current_app = admin.site.name
    ours = {"title": title, "body": joined(content), "tools": tools}
    return render(
        request, template, {**admin.site.each_context(request), **ours, **(context or {})}, status=status
    )


def form_page(
    request: HttpRequest,
    title: str,
    form: forms.BaseForm,
    run: Callable[[dict[str, Any]], HttpResponseBase],
    *,
    intro: Any = "",
    submit: str = "Save",
    cancel: str = "",
    fieldsets: Fieldsets = (),
    context: Mapping[str, Any] | None = None,
) -> HttpResponseBase:
    """Answer with `run(values)` once the form is accepted, and until then with the form."""
    response = attempt(form, run)
    if response is not None:
        return response
    html = form_html(request, form, submit=submit, cancel=cancel, fieldsets=fieldsets)
    return show(
        request, title, paragraph(intro) if type(intro) is str and intro else intro, html, context=context
    )


def navigation(request: HttpRequest) -> list[dict[str, Any]]:
    """The sidebar, with what the user's role may open."""
    entries = sorted(_entries.items(), key=lambda entry: (entry[1][0].order, entry[1][0].title))
    links = [(menu, reverse(name)) for name, (menu, needs) in entries if allowed(request.user, needs)]
    here = max((url for _, url in links if request.path.startswith(url)), key=len, default="")
    if here == reverse("admin:index") != request.path:
        here = ""
    groups: dict[str, list[dict[str, Any]]] = {group: [] for group in GROUPS}
    for menu, url in links:
        entry = {"title": menu.title, "icon": menu.icon, "link": url, "active": url == here}
        groups.setdefault(menu.group, []).append(entry)
    return [
        {"title": title, "items": items, "collapsible": title not in OPEN_GROUPS}
        for title, items in groups.items()
    ]
