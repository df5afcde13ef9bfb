"""Importing a Digital Calibration Certificate, with its results and its original file."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal

from django.db import transaction
from django.db.models import Q

from calibration.models import Instrument
from core.errors import REFUSALS, Refusal, as_refusal
from core.services.files import store_file
from decisions.services.checks.deciding import decide_now
from decisions.services.outside_certificates.entering import enter_certificate
from decisions.services.outside_certificates.late_results import by_number
from decisions.services.outside_certificates.statements import CertificateStatement
from exchange.services.imports.importer import Importer, Upload
from exchange.services.imports.links import NEW_LABORATORY
from exchange.services.imports.members import members_of_results
from formats.dcc import ROLES, DccPoint, read_dcc
from metrology.numbers import decimal_text, parse_number
from metrology.point_keys import AMBIENT
from metrology.verdicts import FAILED, PASSED, Verdict
from traceability.models import Certificate, Laboratory
from traceability.services.laboratories import save_laboratory

_LIMITS = {"lower", "upper"}
_FAILURES = (*FAILED, "no_pass")
_OR_WITHOUT = "or enter the certificate with the option without_results."


class CertificateImporter(Importer):
    fields = tuple(ROLES)

    def __init__(self, upload: Upload) -> None:
        super().__init__(upload)
        self._dcc = read_dcc(upload.data, mapping=self.options.columns)
        self._laboratory = self.options.laboratory or self._dcc.laboratory.name
        self._action: Literal["created", "updated"] = "created"
        self.outcome.warnings += self._dcc.warnings

    def reading(self) -> dict[str, Any]:
        return self._dcc.to_mapping()

    def survey(self) -> None:
        self._mind_results()
        instrument = self.find_instrument(self.options.instrument or self._tag_in_file())
        if instrument is None:
            return
        self._instrument, subject = instrument, f"Certificate {self._dcc.number} of {instrument}"
        known = self._on_record(self._dcc.number)
        if known and self._awaits_results(known):
            self._laboratory, self._action = str(known.laboratory), "updated"
            known = None
        if known:
            self.outcome.obstacles.clear()
            self.outcome.add("unchanged", subject)
            self._mind_difference(known)
        elif not self.outcome.obstacles:
            self._try_out(subject)

    def store(self) -> None:
        if self.outcome.counts[self._action]:
            self.outcome.checks += self._enter().checks.order_by("pk").values_list("pk", flat=True)

    def _mind_results(self) -> None:
        dcc, outcome = self._dcc, self.outcome
        names = ", ".join(f"{one.key} ({one.name or one.ref_type})" for one in dcc.unmapped[:20])
        if self.options.without_results:
            if not self._says_pass():
                outcome.obstacles.append("The certificate does not say pass, so its results must be decided.")
        elif dcc.unmapped and not dcc.points:
            outcome.obstacles.append(
                f"No results were recognised. Map nominal and reading among {names}, {_OR_WITHOUT}"
            )
        elif dcc.unmapped:
            outcome.warnings.append(f"These quantities are in no point: {names}.")
        elif not (dcc.points or dcc.inspections) and not self._says_pass():
            outcome.obstacles.append("The certificate does not say pass, and has no results to decide.")

    def _tag_in_file(self) -> str:
        """Find the tag of the instrument that the file is about.

        By the owner's number for the item, else by its serial number if only one instrument has that.
        """
        for key in ("tag", "serial"):
            values = {getattr(item, key) for item in self._dcc.items} - {""}
            tags = Instrument.objects.filter(**{f"{key}__in": values}).values_list("tag", flat=True)[:2]
            if len(tags) == 1:
                return tags[0]
        return ""

    def _on_record(self, number: str) -> Certificate | None:
        """The stored certificate with this number, if any. One issued here and imported back counts."""
        issuer = Q(laboratory__name=self._laboratory) | Q(laboratory=None)
        same = by_number().filter(issuer | Q(calibrated_on=self._dcc.calibrated_on))
        return same.filter(instrument=self._instrument, number=number).first()

    def _awaits_results(self, known: Certificate) -> bool:
        """Whether the certificate was entered by number alone, and this file has its results."""
        has_results = bool(self._dcc.points or self._dcc.as_found) and not self.options.without_results
        return has_results and not known.points and not hasattr(known, "replaced_by")

    def _mind_difference(self, known: Certificate) -> None:
        """Report where the file differs from the certificate on record.

        A register may have entered the number alone. A failure in the file must not pass unseen.
        """
        if known.points:
            if self._hides_failure(known):
                self.outcome.obstacles.append(
                    f"Certificate {known} is on record with results that pass, but this file does not say "
                    "pass. If those on record are wrong, enter a certificate that replaces it."
                )
            return
        message = f"Certificate {known} is on record without results"
        if later := getattr(known, "replaced_by", None):
            self.outcome.warnings.append(f"{message}, and was replaced by {later}. Import that one.")
        elif not self._says_pass():
            self.outcome.obstacles.append(
                f"{message}, but this file does not say pass. Import it with its results, or enter them."
            )
        elif self._dcc.unmapped and not self.options.without_results:
            self.outcome.warnings.append(f"{message}, and none were recognised here. Map them to add them.")

    def _hides_failure(self, known: Certificate) -> bool:
        """Whether the results on record, typed or from another file, all pass while this file's do not."""
        same_file = known.file is not None and bytes(known.file.content) == self.upload.data
        verdicts = set(known.checks.values_list("decision__verdict", flat=True))
        return not self._says_pass() and not same_file and verdicts == {Verdict.PASS}

    def _says_pass(self) -> bool:
        """Whether the file says pass throughout, or nothing of conformity."""
        return not {self._dcc.verdict, *(point.verdict for point in self._dcc.points)} - {None, "pass"}

    def _try_out(self, subject: str) -> None:
        """Enter the certificate and roll that back, as only this shows whether it can be entered."""
        if not Laboratory.objects.filter(name=self._laboratory).exists():
            self.outcome.warnings.append(f"{self._laboratory}: {NEW_LABORATORY}")
        try:
            with transaction.atomic():
                checks = self._enter().checks.select_related("decision").order_by("pk")
                told = [f"{one.get_phase_display()}: {one.decision.explanation}" for one in checks]
                passes = bool(checks) and list(checks)[-1].decision.verdict in PASSED
                transaction.set_rollback(True)
        except REFUSALS as error:
            self.outcome.obstacles.append(_with_advice(as_refusal(error)))
            return
        if passes and self._fails_on_something_else():
            self.outcome.obstacles.append(
                "The certificate says that the item failed, but none of the results that were read does. The "
                "cause may be an inspection, a criterion or an overload. Enter the failure as a check."
            )
        else:
            self.outcome.add(self._action, subject, " ".join(told) or "Without results.")

    def _fails_on_something_else(self) -> bool:
        """Whether the file states a failure that is not that of one of its points."""
        stated = {point.verdict for point in self._dcc.points}
        return self._dcc.verdict in _FAILURES and not stated.intersection(_FAILURES)

    def _enter(self) -> Certificate:
        dcc, by = self._dcc, self.upload.by
        laboratory = Laboratory.objects.filter(name=self._laboratory).first() or save_laboratory(
            name=self._laboratory,
            kind=Laboratory.Kind.OTHER,
            address=dcc.laboratory.address,
            by=by,
        )
        media_type = "application/pdf" if self.upload.data.startswith(b"%PDF") else "application/xml"
        statement = CertificateStatement(
            instrument=self._instrument,
            number=dcc.number,
            laboratory=laboratory,
            calibrated_on=dcc.calibrated_on,
            due_on=dcc.due_on,
            replaces=self._on_record(dcc.replaces),
            file=store_file(name=self.upload.name, content=self.upload.data, media_type=media_type),
        )
        if not self.options.without_results:
            points, as_found = self._points(dcc.points), self._points(dcc.as_found)
            statement = replace(statement, points=points, as_found=as_found, conditions=self._conditions())
            statement = replace(statement, **self._inspections())
        certificate = enter_certificate(statement=statement, by=by)
        for check in certificate.checks.order_by("pk"):
            decide_now(check)
        return certificate

    def _points(self, points: Sequence[DccPoint]) -> list[dict[str, Any]]:
        members = members_of_results(points, self._instrument)
        requests = [
            point.to_request() | ({"member": member} if member else {})
            for point, member in zip(points, members, strict=True)
        ]
        if tolerance := self.options.tolerance:
            return [one if one.keys() & _LIMITS else one | {"tolerance": tolerance} for one in requests]
        return requests

    def _inspections(self) -> dict[str, Any]:
        """The file's inspections and judged criteria, which may fail what its points would pass."""
        dcc = self._dcc
        return {
            "inspections": [one.to_mapping() for one in dcc.inspections],
            "as_found_inspections": [one.to_mapping() for one in dcc.as_found_inspections],
        }

    def _conditions(self) -> dict[str, str]:
        """The file's conditions for a check, which has one value of each. A span gives its middle."""
        conditions: dict[str, str] = {}
        for one in self._dcc.conditions:
            if one.name in AMBIENT and one.unit:
                middle = (parse_number(one.value) + parse_number(one.maximum or one.value)) / 2
                conditions.setdefault(one.name, f"{decimal_text(middle)} {one.unit}")
        return conditions


def _with_advice(refusal: Refusal) -> str:
    if refusal.field.endswith(".tolerance") and refusal.code == "required":
        return (
            "The certificate states no tolerance limits, and acceptance limits are not tolerances. "
            f"Give the instrument's model a diagram, set the option tolerance, {_OR_WITHOUT}"
        )
    if refusal.field.endswith(".uncertainty") and refusal.code == "required":
        return f"A result has no uncertainty. Map the quantity that holds it, {_OR_WITHOUT}"
    return refusal.describe()
