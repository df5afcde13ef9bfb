"""Sealing an issued certificate: a hash over all that it prints beside its decisions."""

from typing import Any

from decisions.services.seals.digests import digest

_OF_ISSUE = ("facts_version", "facts")
_OF_CERTIFICATE = ("instrument_id", "number", "calibrated_on", "due_on", "remarks")


def certificate_seal(issue: Any) -> str:
    """The seal that an `IssuedCertificate` should have. What it covers is never changed.

    A migration calls it too, with the models of its day, so it may read only fields.
    """
    certificate = issue.certificate
    stated = {name: getattr(certificate, name) for name in _OF_CERTIFICATE}
    days = {name: stated[name] and stated[name].isoformat() for name in ("calibrated_on", "due_on")}
    return digest(
        {
            **{name: getattr(issue, name) for name in _OF_ISSUE},
            "certificate": stated | days,
            "replaces": certificate.replaces and certificate.replaces.number,
            "decision": issue.decision.seal,
            "as_found": issue.as_found and issue.as_found.seal,
            "logo": issue.logo and issue.logo.sha256,
        }
    )
