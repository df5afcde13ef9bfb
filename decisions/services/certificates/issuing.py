"""The certificate that this lab issues for a check."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.contrib.auth.models import User

from calibration.models import LabSettings
from calibration.services.due_dates import due_date, local_day
from core.services.events import record_event
from decisions.models import Check, Decision
from decisions.models.decisions import RELEASING
from decisions.services.certificates.facts import freeze_facts
from traceability.models import Certificate
from traceability.services.links import Upstream, store_certificate

_RESULT_KEYS = ("reading", "error", "uncertainty", "k", "standard_uncertainty")


def issue_certificate(decision: Decision, *, lab: LabSettings, by: User | None) -> Certificate:
    """Record the certificate, resting on those that the standards held on the day of the check."""
    check = decision.calibration_check
    day = local_day(check.performed_at)
    certificate = Certificate(
        instrument=check.instrument,
        number=f"{lab.certificate_prefix}-{day.year}-{check.pk:06d}",
        calibrated_on=day,
        calibrated_at=check.performed_at,
        due_on=due_date(check.instrument, check.performed_at, lab) if decision.action in RELEASING else None,
        points=certificate_points(decision.inputs, decision.results),
        replaces=_replaced_certificate(check),
        remarks=check.supersede_reason,
        created_by=by,
    )
    upstream = [
        Upstream(one["certificate_id"], one["due_on"] and date.fromisoformat(one["due_on"]), one["shrinks"])
        for one in decision.standards
    ]
    store_certificate(certificate, upstream)
    freeze_facts(certificate, decision, lab=lab)
    data = {"tag": check.instrument.tag, "number": certificate.number, "check": check.pk}
    record_event("certificate.issued", certificate, data)
    return certificate


def certificate_points(
    inputs: Sequence[Mapping[str, Any]], results: Sequence[Mapping[str, Any]]
) -> list[dict[str, Any]]:
    """What a certificate keeps of each point, for the checks that will rest on it."""
    return [
        {
            **{key: place[key] for key in ("function", "range", "unit")},
            "nominal": place["marked"],
            **{key: result.get(key) for key in _RESULT_KEYS},
        }
        for place, result in zip(inputs, results, strict=True)
    ]


def last_issued(check: Check) -> Certificate | None:
    """This lab's certificate for the check, as last amended."""
    return Certificate.objects.filter(issue__decision__calibration_check=check).order_by("pk").last()


def _replaced_certificate(check: Check) -> Certificate | None:
    """The last one issued for a check that this one corrects. An invalid correction between them has none."""
    while check.supersedes:
        check = check.supersedes
        if issued := last_issued(check):
            return issued
    return None
