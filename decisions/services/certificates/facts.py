"""Freezing what a certificate says of the lab, item and standards, so that no later edit alters it."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.db.models import QuerySet
from django.utils import timezone

from calibration.models import Instrument, LabSettings, Procedure, WorkOrder
from calibration.services.due_dates import local_day
from core.queries import compiled_once
from decisions.models import Action, Check, Decision
from decisions.models.decisions import RELEASING
from decisions.models.issued_certificates import IssuedCertificate
from decisions.services.certificates.extent import extent_facts
from decisions.services.seals.certificates import certificate_seal
from metrology.rules import Rule
from metrology.verdicts import FAILED, PASSED, Verdict
from traceability.models import Certificate
from traceability.services.chains import Chains, chains_above

FACTS_VERSION = 2
"""The form of the frozen facts. `contents` reads every earlier one: 1 has nothing of the extent."""

_ONE_VISIT = timedelta(days=14)
"""How long before an as-left check a passed as-found check still belongs to the same calibration."""
_MAX_ATTEMPTS = 50


def freeze_facts(
    certificate: Certificate, decision: Decision, *, lab: LabSettings, remarks: str = ""
) -> IssuedCertificate:
    """Store and seal what a certificate says, once it has its links. `remarks` replace the check's note."""
    check = decision.calibration_check
    as_found = _as_found_before(decision) if check.phase == Check.Phase.AS_LEFT else None
    decisions = [decision, as_found] if as_found else [decision]
    used = {(one["id"], one["certificate_id"]): one for each in decisions for one in each.standards}
    held = _with_issuers([pk for _, pk in used])
    chains = chains_above(held)
    facts = {
        "laboratory": {"name": lab.name, "address": lab.address, "accreditation": lab.accreditation},
        "instrument": _item(check.instrument),
        "customer": check.instrument.owner,
        "issued_on": timezone.localdate().isoformat(),
        "started_on": local_day(decisions[-1].performed_at).isoformat(),
        "shows_due_date": lab.show_due_date,
        "standards": [_standard(one, chains, lab) for one in used.values()],
        "traceability": _traceability(decisions, held, chains),
        "method": _method(check),
        "rule": _rules(decision, as_found),
        "adjustment": _adjustment(decision, as_found) if as_found else "",
        "remarks": "\n".join(filter(None, [remarks or check.note, *_cautions(decision)])),
        **extent_facts(decisions),
    }
    issue = IssuedCertificate(
        certificate=certificate,
        decision=decision,
        as_found=as_found,
        logo_id=lab.logo_id,
        facts=facts,
        facts_version=FACTS_VERSION,
    )
    issue.seal = certificate_seal(issue)
    issue.save()
    return issue


@compiled_once
def _with_issuers(certificate_ids: list[int]) -> QuerySet[Certificate]:
    certificates = Certificate.objects.filter(pk__in=certificate_ids).defer("points", "file__content")
    return certificates.select_related("laboratory", "withdrawal", "instrument", "file")


def _as_found_before(decision: Decision) -> Decision | None:
    """The as-found results of the same calibration: the failure that led to it, else the latest."""
    earlier = (
        Decision.objects.filter(
            instrument=decision.instrument_id,
            performed_at__lte=decision.performed_at,
            calibration_check__intermediate=False,
            calibration_check__historic=False,
            calibration_check__superseded_by=None,
        )
        .exclude(verdict=Verdict.INVALID)
        .exclude(pk=decision.pk)
        .select_related("calibration_check", "grant")
        .defer("inputs", "results", "calibration_check__points")
        .order_by("-performed_at", "-pk")
    )
    found = []
    for one in earlier[:_MAX_ATTEMPTS]:
        check = one.calibration_check
        settled = one.verdict in PASSED and (not hasattr(one, "grant") or one.grant.released)
        recent = decision.performed_at - one.performed_at <= _ONE_VISIT
        ours = check.phase == Check.Phase.AS_FOUND and not check.outside_certificate_id
        if ours and (recent or not (settled or _released_between(one, decision))):
            found.append(one)
        if settled:
            break
    return next((one for one in found if one.verdict in FAILED), found[0] if found else None)


def _released_between(earlier: Decision, later: Decision) -> bool:
    """Whether a manager or an outside certificate settled the earlier result in the meantime."""
    between = {"since__gte": earlier.performed_at, "since__lt": later.performed_at}
    return later.instrument.holdings.filter(**between).exists()


def _item(instrument: Instrument) -> dict[str, str]:
    model = instrument.model
    return {
        "tag": instrument.tag,
        "model": model.name,
        "manufacturer": model.manufacturer,
        "serial": instrument.serial,
        "description": instrument.description or model.description,
        "firmware": instrument.firmware,
    }


def _standard(used: dict[str, Any], chains: Chains, lab: LabSettings) -> dict[str, Any]:
    held = chains.certificates[used["certificate_id"]]
    return {
        "tag": used["tag"],
        "description": used["model"],
        "serial": used["serial"],
        "certificate": held.number,
        "laboratory": held.laboratory.name if held.laboratory else lab.name,
        "calibrated_on": held.calibrated_on.isoformat(),
        "due_on": used["due_on"],
        "sha256": held.file.sha256 if held.file else "",
    }


def _traceability(decisions: Sequence[Decision], held: Sequence[Certificate], chains: Chains) -> str:
    """The certificate's statement of traceability.

    It is claimed only if every chain under every result is whole on the day of issue.
    """
    if not held:
        return ""
    if not all(one.traceable for one in decisions) or any(chains.breaks(one) for one in held):
        return "The chain of calibrations is not whole, so no metrological traceability is claimed."
    sources = {
        one.laboratory.name
        for one in chains.certificates.values()
        if one.laboratory and one.laboratory.anchors_on(one.calibrated_on)
    }
    return (
        "The results are metrologically traceable through an unbroken chain of calibrations, "
        f"from the standards listed to {', '.join(sorted(sources))}."
    )


def _method(check: Check) -> str:
    if check.procedure:
        method = check.procedure.get_method_display() if check.points else "Inspection"
        return f"{method}, by procedure {check.procedure}.{_origin(check.procedure)}"
    if not check.points:
        return "Inspection. No value was measured."
    return "Comparison at the points listed. The error is the reading minus the nominal value."


def _origin(procedure: Procedure) -> str:
    """The sentence that cites the procedure's template, with a space before it. Empty if it had none."""
    made = procedure.template
    if not made:
        return ""
    whose = "built-in" if made["built_in"] else "laboratory's"
    changed = ", and the laboratory has since changed it" if procedure.version > 1 else ""
    cited = f"“{made['name']}”, version {made['version']} ({made['source']})"
    return f" It was made from the {whose} template {cited}{changed}."


def _rules(decision: Decision, as_found: Decision | None) -> str:
    if as_found is None or as_found.rule == decision.rule:
        return _rule(decision)
    return f"As found: {_rule(as_found)}\nAs left: {_rule(decision)}"


def _rule(decision: Decision) -> str:
    rule = Rule.from_mapping(decision.rule)
    return f"“{rule.name}”: {rule.describe()}"


def _adjustment(decision: Decision, as_found: Decision) -> str:
    done = decision.instrument.work_orders.filter(
        kind=WorkOrder.Kind.ADJUSTMENT,
        status=WorkOrder.Status.COMPLETED,
        closed_at__gte=as_found.created_at,
        not_before__lte=decision.performed_at,
    )
    notes = [f"Adjusted: {note}" if note else "Adjusted." for note in done.values_list("note", flat=True)]
    day = local_day(as_found.performed_at)
    return "\n".join([f"The as-found results were taken on {day} ({as_found.calibration_check}).", *notes])


def _cautions(decision: Decision) -> list[str]:
    if decision.tur_adequate is not False:
        return []
    low = "At some points the test uncertainty ratio (TUR) is below the rule's least."
    if decision.action in RELEASING:
        return [f"{low} They passed acceptance limits that were narrowed to make up for it."]
    if decision.action == Action.REPEAT_CHECK:
        return [f"{low} It is too low for the verdict to be relied on, so the check must be repeated."]
    return [low]
