"""An issued certificate as PDF and DCC: made once from its frozen facts, stored, and never changed."""

from pathlib import Path

from django.conf import settings
from django.db import IntegrityError, transaction

from core.errors import Conflict
from core.models import StoredFile
from core.services.files import store_file
from decisions.models import Check
from decisions.models.decisions import Grant
from decisions.models.issued_certificates import CertificateFile, IssuedCertificate
from decisions.services.certificates.contents import content_of
from decisions.services.certificates.facts import FACTS_VERSION
from decisions.services.lookups import decided
from decisions.services.seals.certificates import certificate_seal
from decisions.services.seals.sealing import seal_of
from formats.dcc import write_dcc
from formats.file_names import safe_file_name
from formats.pdf import render_certificate
from metrology.errors import InputError
from metrology.verdicts import Verdict
from traceability.models import Certificate

Form = CertificateFile.Form
MEDIA_TYPES = {Form.PDF.value: "application/pdf", Form.XML.value: "application/xml"}


def font_folder() -> Path | None:
    """Where the lab keeps fonts for scripts that the built-in ones lack."""
    if settings.FONT_DIR:
        return Path(settings.FONT_DIR).expanduser()
    usual = Path(settings.DATA_DIR) / "fonts"
    return usual if usual.is_dir() else None


def certificate_of(check: Check) -> Certificate:
    """The check's certificate, as last amended. If it has none, the refusal says why."""
    if check.outside_certificate:
        return check.outside_certificate
    decision = decided(check)
    if issue := decision.issues.select_related("certificate").order_by("pk").last():
        return issue.certificate
    if decision.needs_signature:
        raise Conflict(f"{check} has no certificate until it is signed.", code="awaiting_signature")
    if decision.verdict == Verdict.INVALID:
        why = "is invalid"
    elif check.intermediate or check.historic:
        why = "is an intermediate check" if check.intermediate else "was imported as history"
    elif Grant.objects.filter(decision=decision, certificate__isnull=False).exists():
        message = f"The record of the certificate issued for {check} is missing. Run `taratura verify`."
        raise Conflict(message, code="no_certificate")
    else:
        raise Conflict(f"No certificate was issued for {check}.", code="no_certificate")
    raise Conflict(f"{check} {why}, so it has no certificate.", code="no_certificate")


def certificate_file(certificate: Certificate, form: str) -> StoredFile:
    """The certificate as `pdf` or `xml`. An outside one is only ever its original file."""
    issue = IssuedCertificate.objects.filter(certificate=certificate).first()
    if issue is None:
        return _original(certificate, form)
    made = CertificateFile.objects.filter(issue=issue, form=form).select_related("file")
    if known := made.first():
        return known.file
    content = _render(issue, form)  # Before the transaction, so that no lock is held meanwhile.
    try:
        with transaction.atomic():
            name = safe_file_name(certificate.number, form)
            file = store_file(name=name, content=content, media_type=MEDIA_TYPES[form])
            return CertificateFile.objects.create(issue=issue, form=form, file=file).file
    except IntegrityError:
        return made.get().file  # Another request was first, and its file is the one.


def _original(certificate: Certificate, form: str) -> StoredFile:
    if certificate.file and certificate.file.media_type.endswith(form):
        return certificate.file
    message = f"Certificate {certificate} was not issued here, and no {form.upper()} file of it is on record."
    raise Conflict(message, code="outside_certificate")


def _refuse_if_altered(issue: IssuedCertificate) -> None:
    """Refuse records that are not as they were sealed, since a file once made stands for good."""
    if issue.facts_version > FACTS_VERSION:
        raise Conflict(f"Certificate {issue} was issued by a later release.", code="unknown_version")
    decisions = filter(None, (issue.decision, issue.as_found))
    if issue.seal != certificate_seal(issue) or any(one.seal != seal_of(one) for one in decisions):
        message = f"Certificate {issue} cannot be printed: its records have changed since they were sealed."
        raise Conflict(message, code="seal_broken")


def _render(issue: IssuedCertificate, form: str) -> bytes:
    _refuse_if_altered(issue)
    try:
        if form == Form.XML:
            return write_dcc(content_of(issue))
        dcc = bytes(certificate_file(issue.certificate, Form.XML).content)
        return render_certificate(content_of(issue), font_folder=font_folder(), dcc=dcc)
    except InputError as error:
        raise Conflict(f"Certificate {issue} cannot be printed. {error.message}", code=error.code) from error
