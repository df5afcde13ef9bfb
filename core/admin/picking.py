"""The suggestions of a picker."""

from django.apps import apps
from django.contrib import admin
from django.http import Http404, HttpRequest, JsonResponse

from core.admin.forms import natural_key
from core.admin.pages import page

SUGGESTIONS = 20


@page("pick/<str:label>/", name="pick")
def pick(request: HttpRequest, label: str) -> JsonResponse:
    """Suggest records for a `Picker`.

    Only tags and names go out, which every role sees on the records anyway.
    """
    model = next((model for model in apps.get_models() if model._meta.label_lower == label), None)
    if model is None or not natural_key(model) or not admin.site.is_registered(model):
        raise Http404("There is nothing to pick here.")
    key, typed = natural_key(model), request.GET.get("q", "").replace("\0", "").strip()
    found = model._default_manager.filter(**{f"{key}__icontains": typed}).order_by(key)
    return JsonResponse({"choices": list(found.values_list(key, flat=True)[:SUGGESTIONS])})
