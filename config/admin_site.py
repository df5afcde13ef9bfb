"""How the admin looks: the settings of django-unfold."""

from typing import Any

from django.templatetags.static import static

_BLUE = ["#eff6ff", "#dbeafe", "#bfdbfe", "#93c5fd", "#60a5fa", "#5b9bf8", "#2160d8", "#1d4ed8", "#1e40af"]

UNFOLD: dict[str, Any] = {
    "SITE_TITLE": "Taratura",
    "SITE_HEADER": "Taratura",
    "SITE_SYMBOL": "speed",
    "SITE_URL": None,
    "SITE_FAVICONS": [
        {"rel": "icon", "type": "image/svg+xml", "href": lambda _: static("taratura/icon.svg")}
    ],
    "STYLES": [lambda _: static("taratura/admin.css")],
    "SCRIPTS": [lambda _: static("taratura/admin.js")],
    "SIDEBAR": {"navigation": "core.admin.pages.navigation"},
    "COLORS": {
        "primary": dict(
            zip(map(str, [50, *range(100, 1000, 100), 950]), [*_BLUE, "#1e3a8a", "#172554"], strict=True)
        )
    },
}
