"""An instrument's control charts, drawn."""

from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.safestring import SafeString

from calibration.models import Instrument
from calibration.services.member_lists import listed_members
from core.admin.components import button, card, columns, joined, link, notice, paragraph, plain, record_url
from core.admin.pages import page, show
from core.admin.plots import Band, Level, Line, Points, Series, plot
from scheduling.services.intervals.charts import PointChart, charts_of

SHOWN_ON_INSTRUMENT = 4


def chart_plot(point: PointChart) -> SafeString:
    """The chart as SVG."""
    chart = point.chart
    limits = [float(limit) for limit in (chart.lower, chart.upper) if limit is not None]
    marks: list[Series] = [Level("Tolerance", limit, "bad") for limit in limits]
    for series in chart.series:
        band = [(one.on, float(one.lower), float(one.upper)) for one in series.band]
        marks.append(Band("95 % prediction band", band))
        marks.append(Line("Drift line", [(one.on, float(one.line)) for one in series.band], "info"))
        marks.append(Points("Error", [(one.on, float(one.value)) for one in series.readings]))
        marks.append(
            Points("Outside the band", [(one.on, float(one.value)) for one in series.outside_band], "bad")
        )
    adjusted = [one for series in chart.series for one in series.readings if one.adjusted]
    marks.append(Points("After adjustment", [(one.on, float(one.value)) for one in adjusted], "warn"))
    return plot(*marks, title=f"Error at {point.point} over time", y_label=f"Error ({point.unit})")


def chart_cards(instrument: Instrument) -> SafeString:
    """For the instrument's page: the points that leave tolerance first, and a link to the rest."""
    charts = [
        one
        for one in _urgent_first(instrument)
        if sum(len(run.readings) for run in one.chart.series) + len(one.overloads) > 1
    ]
    if not charts:
        return SafeString()
    everything = link(reverse("admin:control_charts", args=[instrument.pk]), "Control charts of all points")
    cards = [_card(one, instrument) for one in charts[:SHOWN_ON_INSTRUMENT]]
    return joined([columns(*cards), paragraph(everything) if len(charts) > len(cards) else ""])


@page("control-charts/<int:pk>/", name="control_charts")
def control_charts(request: HttpRequest, pk: int) -> HttpResponseBase:
    instrument = get_object_or_404(Instrument, pk=pk)
    charts, name = _urgent_first(instrument), request.GET.get("member", "")
    if name:
        members = [one.member for one in listed_members(instrument) if one.member.is_called(name)]
        charts = [one for one in charts if any(member.is_meant_by(one.track.key) for member in members)]
    cards = [_card(one, instrument) for one in charts]
    body = columns(*cards) if cards else paragraph("It has no valid check to chart yet.")
    back = button("Back to the instrument", record_url(instrument))
    return show(request, f"Control charts of {f'{name} of ' if name else ''}{instrument}", body, tools=back)


def _urgent_first(instrument: Instrument) -> list[PointChart]:
    return sorted(
        charts_of(instrument),
        key=lambda one: (one.withdrawn, one.chart.leaves_on is None, one.chart.leaves_on),
    )


def _card(point: PointChart, instrument: Instrument) -> SafeString:
    leaves = point.leaves_by(instrument.due_on)
    warning = notice("Out of tolerance, or predicted to be, before it is due", tone="warn") if leaves else ""
    stale = "" if point.current else "It may have been adjusted since this point was last read."
    overloads = point.overloads and notice(
        f"It read OL on {plain(point.overloads)}", "That is a failure, with no value to plot.", tone="bad"
    )
    withdrawn = point.withdrawn and notice("This member is withdrawn", tone="plain")
    drawn = (chart_plot(point), point.chart.statement) if point.chart.series else ()
    return card(f"Drift at {point.point}", withdrawn, overloads, warning, *drawn, stale)
