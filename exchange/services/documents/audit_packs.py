"""One archive with all that an assessor asks of an instrument: record, history, chain and certificates."""

import hashlib
import io
import zipfile
from collections.abc import Iterator, Sequence
from datetime import datetime

from django.contrib.auth.models import User
from django.utils import timezone

from calibration.models import Instrument, LabSettings
from calibration.services.due_dates import local_day
from core.documents import Document
from core.errors import Conflict
from core.roles import Permission, require
from core.services.audit_trail import Query, whole_trail
from decisions.models import Decision
from decisions.services.certificates.files import MEDIA_TYPES, certificate_file, font_folder
from decisions.services.points.decided import criteria_of, inspections_of
from exchange.services.documents.results import result_files
from formats.certificates import Party
from formats.exports import export_bytes
from formats.file_names import safe_file_name
from formats.pdf import Section, Table, render_report
from traceability.models import Certificate
from traceability.services.chains import Chains, chains_above
from traceability.services.instrument_states import InstrumentState, states_at


def audit_pack(*, instrument: Instrument, by: User | None) -> Document:
    """An instrument's records as a zip archive. `SHA256SUMS` lists every other file in it."""
    require(by, Permission.VIEW)
    own = instrument.certificates.select_related("laboratory", "withdrawal", "instrument").order_by("pk")
    chains = chains_above(own)
    files, missing = _certificate_files(instrument, chains)
    files["record.pdf"] = _record(instrument, chains, missing)
    changes = ("When", "Who", "Action", "Field", "Old value", "New value", "Reason")
    files["changes.csv"] = export_bytes("csv", changes, _changes(instrument, by))
    files |= result_files(instrument)
    sums = (f"{hashlib.sha256(content).hexdigest()}  {name}\n" for name, content in sorted(files.items()))
    files["SHA256SUMS"] = "".join(sums).encode()
    target = io.BytesIO()
    with zipfile.ZipFile(target, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    name = safe_file_name(f"audit pack {instrument.tag}", "zip")
    return Document(name=name, media_type="application/zip", content=target.getvalue())


def _certificate_files(instrument: Instrument, chains: Chains) -> tuple[dict[str, bytes], list[str]]:
    """The files of its own certificates and of all that they rest on, and why any is missing."""
    files, missing = {}, []
    for certificate in chains.certificates.values():
        folder = "certificates" if certificate.instrument_id == instrument.pk else "chain"
        stored = [certificate.file] if certificate.file else []
        if certificate.laboratory_id is None:
            for form in MEDIA_TYPES:
                try:
                    stored.append(certificate_file(certificate, form))
                except Conflict as refusal:
                    missing.append(refusal.message)
        elif not stored:
            missing.append(f"Certificate {certificate} from {certificate.laboratory} has no file on record.")
        for file in stored:
            name = safe_file_name(f"{certificate.pk} {certificate.number}", file.name.rpartition(".")[2])
            files[f"{folder}/{name}"] = bytes(file.content)
    return files, missing


def _record(instrument: Instrument, chains: Chains, missing: list[str]) -> bytes:
    lab, [state] = LabSettings.current(), states_at([instrument], timezone.now())
    own = [one for one in chains.certificates.values() if one.instrument_id == instrument.pk]
    sections = [
        _chain(state),
        _section("Certificates", _CERTIFICATE_COLUMNS, [_certificate_row(one, chains) for one in own]),
        *_checks(instrument),
        _statuses(instrument),
        _orders(instrument),
        *([Section("Not in this pack", "\n".join(missing))] if missing else []),
    ]
    logo = bytes(lab.logo.content) if lab.logo else b""
    return render_report(
        "Equipment record",
        _identity(state),
        sections,
        laboratory=Party(name=lab.name, address=lab.address, accreditation=lab.accreditation, logo=logo),
        reference=instrument.tag,
        landscape=True,
        font_folder=font_folder(),
    )


def _identity(state: InstrumentState) -> dict[str, object]:
    instrument = state.instrument
    return {
        "Asset tag": instrument.tag,
        "Description": instrument.description,
        "Manufacturer": instrument.model.manufacturer,
        "Model": instrument.model,
        "Serial number": instrument.serial,
        "Firmware": instrument.firmware,
        "Location": instrument.location,
        "Owner": instrument.owner,
        "Status": instrument.get_status_display(),
        "Calibrated": instrument.calibrated_at and local_day(instrument.calibrated_at),
        "Interval": instrument.effective_interval or "None",
        "Due": instrument.due_on,
        "Diagram": state.version,
        "Notes": instrument.notes,
        "As of": _minute(state.at),
    }


_CERTIFICATE_COLUMNS = ("Certificate", "Instrument", "Issued by", "Calibrated", "Rests on", "Note")


def _certificate_row(certificate: Certificate, chains: Chains) -> list[object]:
    notes = [f"Replaces {certificate.replaces}." if certificate.replaces_id else ""]
    notes.append("Withdrawn." if hasattr(certificate, "withdrawal") else "")
    upstream = ", ".join(link.upstream.number for link in chains.links[certificate.pk])
    issuer = certificate.laboratory or "This lab"
    return [certificate, certificate.instrument, issuer, certificate.calibrated_on, upstream, " ".join(notes)]


def _chain(state: InstrumentState) -> Section:
    if state.certificate is None:
        return Section("Traceability chain", "It holds no certificate.")
    chains, held = state.chains, state.certificate
    text = "\n".join(one.message for one in chains.breaks(held)) or "The chain is whole."
    rows = [_certificate_row(one, chains) for one in chains.above(held)]
    return Section("Traceability chain", text, table=Table(_CERTIFICATE_COLUMNS, rows))


def _checks(instrument: Instrument) -> Iterator[Section]:
    decisions = instrument.decisions.select_related("calibration_check__superseded_by").defer(
        "inputs", "results"
    )
    ordered = list(decisions.order_by("performed_at", "pk"))
    rows = [_check_row(one) for one in ordered]
    yield _section("Checks", ("Check", "Performed", "By", "Phase", "Verdict", "What followed"), rows)
    if found := [row for one in ordered for row in _findings(one)]:
        yield _section("Inspections, criteria and deviations", ("Check", "Kind", "What", "Result"), found)


def _findings(decision: Decision) -> Iterator[list[object]]:
    check = decision.calibration_check_id
    for one in inspections_of(decision):
        result = one.result.replace("_", " ")
        yield [check, "Inspection", one.label, f"{result}: {one.note}" if one.note else result]
    for criterion in criteria_of(decision):
        value = criterion.value and f"{criterion.value} {criterion.unit}".strip()
        yield [check, "Criterion", criterion.label, ", ".join(filter(None, [value, criterion.verdict]))]
    for deviation in decision.deviations:
        yield [check, "Deviation", deviation["message"], ""]


def _check_row(decision: Decision) -> list[object]:
    check = decision.calibration_check
    later = getattr(check, "superseded_by", None)
    return [
        check.pk,
        _minute(check.performed_at),
        check.performed_by,
        "Intermediate" if check.intermediate else check.get_phase_display(),
        decision.get_verdict_display(),
        f"Superseded by check {later.pk}." if later else decision.explanation,
    ]


def _statuses(instrument: Instrument) -> Section:
    entries = instrument.status_entries.select_related("created_by").order_by("since", "pk")
    rows = [
        [_minute(one.since), one.get_status_display(), one.due_on, one.reason, one.created_by]
        for one in entries
    ]
    return _section("Status and due dates", ("From", "Status", "Due", "Reason", "By"), rows)


def _orders(instrument: Instrument) -> Section:
    rows = [
        [one.pk, one.get_kind_display(), _minute(one.opened_at), _minute(one.closed_at) or "Open", one.note]
        for one in instrument.work_orders.order_by("pk")
    ]
    return _section("Adjustments and other work", ("Order", "Kind", "Opened", "Closed", "Note"), rows)


def _section(title: str, columns: tuple[str, ...], rows: Sequence[Sequence[object]]) -> Section:
    return Section(title, table=Table(columns, rows)) if rows else Section(title, "None.")


def _minute(moment: datetime | None) -> str:
    return f"{timezone.localtime(moment):%Y-%m-%d %H:%M}" if moment else ""


def _changes(instrument: Instrument, by: User | None) -> Iterator[list[object]]:
    for entry in whole_trail(Query(kind=Instrument._meta.label_lower, record=instrument.pk), by=by):
        for name, old, new in entry.changes:
            yield [entry.position.at, entry.by, entry.action, name, old, new, entry.reason]
