"""Renders the small templates that admin pages are assembled from."""

import re
from functools import cache

from django.template import Context, Engine, Origin
from django.template.loaders import app_directories
from django.utils.safestring import SafeString


class CompactLoader(app_directories.Loader):
    """Loads a template without its line breaks and indentation, which table cells would show."""

    def get_contents(self, origin: Origin) -> str:
        return re.sub(r"\n\s*", "", super().get_contents(origin))


@cache
def _engine() -> Engine:
    return Engine(loaders=[("django.template.loaders.cached.Loader", [f"{__name__}.CompactLoader"])])


def render_component(name: str, /, **context: object) -> SafeString:
    """Render `taratura/components/<name>.html` from any app's templates.

    Values are escaped, and numbers are not localised, since many are coordinates.
    """
    template = _engine().get_template(f"taratura/components/{name}.html")
    return template.render(Context(context, use_l10n=False))
