"""What a check shows of its instrument, and taking that into the diagram."""

from statistics import mean
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponseRedirect
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse

from core.admin.components import (
    button,
    buttons,
    card,
    columns,
    facts,
    folded,
    joined,
    notice,
    record_url,
    table,
)
from core.admin.forms import attempt, bound, form_html
from core.admin.pages import page, show, user_of
from core.admin.plots import Level, Line, Points, plot
from core.admin.steps import Step, add_step, section
from core.roles import Permission, allowed
from decisions.models import Check
from decisions.services.diagrams.adoption import adopt_corrections, adopt_curve, why_not_adoptable
from decisions.services.diagrams.curve_fits import ScaleFit, fit_check
from decisions.services.diagrams.platinum_fits import PlatinumScaleFit, is_read_in_ohms
from decisions.services.diagrams.scales import characteristics_of, scales_of
from decisions.services.lookups import decision_of
from metrology.curves.polynomials import HIGHEST_DEGREE
from metrology.verdicts import Verdict

_PLOTTED = 60


class AdoptionForm(forms.Form):
    reason = forms.CharField(max_length=500, help_text="It is kept with the new diagram version.")


class FitForm(forms.Form):
    degree = forms.IntegerField(min_value=1, max_value=HIGHEST_DEGREE, help_text="1 is a straight line.")
    through_origin = forms.BooleanField(label="Through zero", required=False)


class PlatinumFitForm(forms.Form):
    kind = forms.ChoiceField(choices=[("platinum", "A platinum thermometer's own R0, A, B and C")])


def _is_valid(check: Check) -> bool:
    decision = decision_of(check)
    return decision is not None and decision.verdict != Verdict.INVALID


add_step(
    Check,
    Step(
        "adopt",
        "Adopt as corrections",
        form=AdoptionForm,
        offered=lambda check: _is_valid(check) and not why_not_adoptable(check),
        intro="The instrument gets a diagram version whose corrections are this check's errors. From then on "
        "they are applied when it measures or serves as a standard. Its status and work orders stay.",
        done="The corrections are adopted.",
        run=lambda check, values, by: adopt_corrections(check=check, by=by, **values),
    ),
)


@section(Check, order=40)
def characteristics_card(request: HttpRequest, check: Check) -> str:
    if not _is_valid(check) or check.instrument.model.is_material_measure:
        return ""
    found = [one for one in characteristics_of(check) if one["sensitivity"] or one["repeatability"]]
    if not found:
        return ""
    headings = ["Function", "Sensitivity", "Calibration constant", "Linearity, end points"]
    headings += ["Linearity, best line", "Hysteresis", "Repeatability (s)"]
    address = reverse("admin:fit_curve", args=[check.pk])
    fits = [button("Fit a curve", address)]
    if is_read_in_ohms(check, scales_of(check)):
        fits.append(button("Fit R0, A and B", f"{address}?kind=platinum"))
    can_fit = any(one["sensitivity"] for one in found)
    return card(
        "Characteristics", table(headings, map(_characteristics_row, found)), can_fit and buttons(*fits)
    )


@page("fit-curve/<int:number>/", name="fit_curve")
def fit_curve(request: HttpRequest, number: int) -> HttpResponseBase:
    """The page that fits a curve to a check and offers to adopt it.

    The options stay in the address, so that what is adopted is what was shown.
    """
    check = get_object_or_404(Check, pk=number)
    chosen = PlatinumFitForm if request.GET.get("kind") == "platinum" else FitForm
    options, adoption = chosen(request.GET or {"degree": 1}), bound(AdoptionForm, request)
    fits = attempt(options, lambda values: fit_check(check, **values)) or []

    def adopt(values: dict[str, Any]) -> HttpResponseBase:
        version = adopt_curve(check=check, by=user_of(request), **values, **options.cleaned_data)
        messages.success(request, "The curve is adopted.")
        return HttpResponseRedirect(record_url(version))

    if fits and (response := attempt(adoption, adopt)):
        return response
    offer: str = ""
    if fits and allowed(request.user, Permission.MANAGE):
        obstacle = why_not_adoptable(check)
        offer = notice(obstacle) if obstacle else form_html(request, adoption, submit="Adopt this curve")
    chooser = form_html(request, options, submit="Fit", method="get")
    trail = {"trail": [(str(check), record_url(check))]}
    return show(
        request, f"Curve for {check.instrument}", chooser, *map(_fit_card, fits), offer, context=trail
    )


def _characteristics_row(found: dict[str, Any]) -> list[str | None]:
    unit, shown = found["unit"], found["reading_unit"]
    on = found["range"] and f"{found['range']} {unit} range"
    name = ", ".join(filter(None, (found["function"] or unit, on, *found["conditions"].values())))
    ratios = ((found["sensitivity"], f"{shown}/{unit}"), (found["calibration_constant"], f"{unit}/{shown}"))
    distances = (*found["linearity"].values(), found["hysteresis"], found["repeatability"])
    return [
        name,
        *(ratio and f"{float(ratio):.9g} {per}" for ratio, per in ratios),
        *(distance and f"{float(distance):.3g} {shown}" for distance in distances),
    ]


def _fit_card(found: ScaleFit | PlatinumScaleFit) -> str:
    points, unit = found.scale.points, found.scale.unit
    errors = [
        (float(one.nominal), float(mean(one.readings) - one.nominal), float(2 * one.u)) for one in points
    ]
    residuals = [(x, residual, bar) for (x, _, bar), residual in zip(errors, found.residuals, strict=True)]
    low, high = min(errors)[0], max(errors)[0]
    along = [low + (high - low) * step / _PLOTTED for step in range(_PLOTTED + 1)]
    curve = Line("Curve", [(x, found.error_at(x)) for x in along], "warn")
    nominal = f"Nominal ({unit})"
    plots = columns(
        plot(
            curve,
            Points("Error ± 2u", errors),
            title="Errors",
            x_label=nominal,
            y_label=f"Error ({unit})",
            height=360,
        ),
        plot(
            Level("Curve", 0),
            Points("Residual ± 2u", residuals),
            title="Residuals",
            x_label=nominal,
            y_label=f"Residual ({unit})",
            height=360,
        ),
    )
    scatter = found.residual_sd
    about = {
        **_law(found),
        "Scatter about it": scatter and f"{scatter:.2g} {unit}",
    }
    rows = [
        (x, error, residual, bar) for (x, error, bar), residual in zip(errors, found.residuals, strict=True)
    ]
    figures = folded("The points in figures", table([nominal, "Error", "Residual", "2u"], rows))
    warnings = joined(notice(warning, tone="warn") for warning in found.warnings)
    return card(str(found.scale), warnings, facts(about), plots, figures)


def _law(found: ScaleFit | PlatinumScaleFit) -> dict[str, str]:
    if isinstance(found, ScaleFit):
        coefficients = enumerate(found.fit.polynomial.coefficients)
        terms = (f"{factor:+.10g}{_power(power)}" for power, factor in coefficients)
        return {"Reading, for a nominal x": " ".join(terms)}
    sensor = found.fit.sensor
    return {
        "R0": f"{float(sensor.r0):.8g} Ω",
        "A": f"{float(sensor.a):.6e} /°C",
        "B": f"{float(sensor.b):.5e} /°C²",
        "C": f"{float(sensor.c):.4e} /°C⁴{'' if found.fit.fits_c else ', the standard one'}",
    }


def _power(power: int) -> str:
    return {0: "", 1: " x"}.get(power, f" x^{power}")
