"""Search by tag, serial, model or certificate number. A scanner types and presses Enter, so a hit opens."""

from typing import Any

from django.db import models
from django.db.models import Q
from django.http import HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase

from calibration.admin.instruments import due_text, status_text
from calibration.models import DeviceModel, Instrument
from calibration.services.members import in_limited_service
from core.admin.components import card, link, model_url, notice, paragraph, record_url, table
from core.admin.forms import scanned
from core.admin.lists import containing, narrowed
from core.admin.pages import page, show
from traceability.models import Certificate

LISTED = 25


@page("find/", name="find")
def find(request: HttpRequest) -> HttpResponseBase:
    text = request.GET.get("q", "").replace("\0", "").strip()[:500]
    if not text:
        return show(request, "Search", paragraph("Type or scan a tag, serial, model or certificate number."))
    if hit := _exact(text):
        return HttpResponseRedirect(record_url(hit))
    cards = [_instruments(text), _models(text), _certificates(text)]
    nothing = not any(cards) and notice(
        "No tag, serial, model or certificate number holds this text.", tone="plain"
    )
    return show(request, f"Search: {text}", nothing, *cards)


def _exact(text: str) -> models.Model | None:
    """The one record that the text names, if any.

    A tag or a label's address wins. Anything else must be the only record that answers to the text.
    """
    if tagged := Instrument.objects.filter(tag=text).first() or scanned(Instrument.objects.all(), text):
        return tagged
    named = Q(tag__iexact=text) | Q(serial__iexact=text) | (Q(external_id=text) & ~Q(external_id=""))
    hits = [
        *Instrument.objects.filter(named).order_by()[:2],
        *Certificate.objects.filter(number__iexact=text)[:2],
        *DeviceModel.objects.filter(name__iexact=text)[:2],
    ]
    return hits[0] if len(hits) == 1 else None


def _instruments(text: str) -> str:
    mentioned = containing(Instrument, ["tag", "serial", "description", "model__name"], text)
    found = narrowed(Instrument.objects.select_related("model"), mentioned)
    listed = found.annotate(limited_service=in_limited_service())[:LISTED]
    rows = [[one, one.model, one.serial, status_text(one), due_text(one)] for one in listed]
    return _listed(Instrument, text, ["Tag", "Model", "Serial number", "Status", "Due"], rows)


def _models(text: str) -> str:
    found = DeviceModel.objects.filter(Q(name__icontains=text) | Q(manufacturer__icontains=text))
    rows = [[one, one.manufacturer, one.description] for one in found[:LISTED]]
    return _listed(DeviceModel, text, ["Model", "Manufacturer", "Description"], rows)


def _certificates(text: str) -> str:
    # The ids come from an index alone. Certificates are wide, and reading them all takes far longer.
    ids = Certificate.objects.filter(number__icontains=text).order_by("-pk").values("pk")[:LISTED]
    found = Certificate.objects.filter(pk__in=ids).select_related("instrument").defer("points")
    rows = [[one, one.instrument, one.calibrated_on] for one in found.order_by("-pk")]
    return _listed(Certificate, text, ["Number", "Instrument", "Calibrated"], rows)


def _listed(model: type[models.Model], text: str, headings: list[str], rows: list[list[Any]]) -> str:
    more = len(rows) == LISTED and link(model_url(model, q=text), "See all")
    return (
        card(str(model._meta.verbose_name_plural).capitalize(), table(headings, rows), more) if rows else ""
    )
