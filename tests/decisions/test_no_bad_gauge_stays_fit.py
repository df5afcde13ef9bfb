"""Random histories never leave a gauge in service on a failure that nobody has answered.

The oracle is a ledger of what was typed and of what managers did. It reads no verdict and no failed point.
`TARATURA_TEST_HISTORIES=500` tries more histories of each gauge, from seed `TARATURA_TEST_FIRST_HISTORY`.
"""

import os
import random
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest
from django.db import transaction

from calibration.models import Instrument, WorkOrder
from calibration.services.lab import save_lab_settings
from core.services.access import save_user
from decisions.models import Check
from decisions.services.checks.deciding import decide_now
from tests.support.labs import volts

HISTORIES = int(os.environ.get("TARATURA_TEST_HISTORIES", "2"))
FIRST = int(os.environ.get("TARATURA_TEST_FIRST_HISTORY", "0"))
EVENTS = 12
START = datetime(2025, 7, 1, tzinfo=UTC)
TOLERANCE = Decimal("0.01")
INSPECTION, CRITERION = "No damage", "Scatter"
ROW = {"function": "DCV", "unit": "V", "tolerance": f"{TOLERANCE} V", "usage": {"temperature": ["18", "28"]}}


def measure(limits_on, *values):
    rows = [
        {**ROW, "from": value, "to": value, **({"member": name} if name else {})} for value, name in values
    ]
    return {"kind": "material_measure", "limits_on": limits_on, "diagram": rows}


GAUGES = {
    "meter": {"kind": "instrument", "adjustable": True, "diagram": [{**ROW, "from": "0", "to": "12"}]},
    "marked": measure("marked", ("5", "")),
    "assigned": measure("assigned", ("5", ""), ("10", "")),
    "set": measure("marked", ("5", "A"), ("5", "B"), ("10", "C")),
}


@dataclass
class Entry:
    """A check, as the person who typed it knows it."""

    at: datetime
    intermediate: bool
    valid: bool
    failed: dict = field(default_factory=dict)
    """For each point, inspection and criterion that it has, whether that failed."""
    errors: dict = field(default_factory=dict)
    id: int = 0
    order: int | None = None
    standing: bool = True
    signed: bool = False
    accepted: bool = False


class History:
    def __init__(self, lab, gauge, seed, sign):
        self.lab, self.gauge, self.sign, self.chance = lab, gauge, sign, random.Random(f"{gauge} {seed}")
        rows = GAUGES[gauge]["diagram"]
        is_meter = gauge == "meter"
        self.points = (
            [("5", ""), ("10", "")] if is_meter else [(r["from"], r.get("member", "")) for r in rows]
        )
        self.pk = Instrument.objects.get(tag="G").pk
        self.entries, self.log, self.hours, self.worst = [], [], set(), Decimal(0)
        self.assigned, self.withdrawn = dict.fromkeys(self.points, Decimal(0)), set()

    def happens(self, probability):
        return self.chance.random() < probability

    def next_event(self):
        standing = [one for one in self.entries if one.standing]
        unsigned = [
            one for one in standing if self.sign and one.valid and not (one.intermediate or one.signed)
        ]
        orders = list(WorkOrder.objects.filter(instrument=self.pk, status="open").order_by("pk"))
        if unsigned and self.happens(0.7):
            self.approve(self.chance.choice(unsigned[-2:]))
        elif orders and self.happens(0.4):
            self.manage(self.chance.choice(orders))
        elif standing and self.happens(0.3):
            self.correct(self.chance.choice(standing[-4:]))
        else:
            self.check()
        if self.gauge in ("assigned", "set"):
            members = dict(
                zip(self.points, self.lab.get(f"instruments/{self.pk}/members/")["results"], strict=True)
            )
            self.assigned = {point: Decimal(one["correction"] or 0) for point, one in members.items()}
            self.withdrawn = {point for point, one in members.items() if one["state"] == "withdrawn"}

    def moment(self):
        latest = max(self.hours, default=1000)
        hour = latest + 48
        while (hour > latest and self.hours and self.happens(0.3)) or hour in self.hours:
            hour = self.chance.randrange(min(self.hours) - 24, latest)
        self.hours.add(hour)
        return START + timedelta(hours=hour)

    def results(self, at):
        """A new entry and its request."""
        entry = Entry(at, intermediate=self.happens(0.2), valid=not self.happens(0.05))
        is_full, is_bad = self.happens(0.4), bool(self.entries) and self.happens(0.45)
        points = [one for one in self.points if is_full or self.happens(0.5)] or [
            self.chance.choice(self.points)
        ]
        body = {
            "performed_at": at.isoformat(),
            "intermediate": entry.intermediate,
            "phase": self.chance.choice(["as_found", "as_left"]),
            "conditions": {"temperature": "23" if entry.valid else "35"},
            "points": [self.point(entry, one, fails=is_bad and self.happens(0.4)) for one in points],
            "inspections": [],
            "criteria": [],
        }
        if is_full or self.happens(0.3):
            entry.failed[INSPECTION] = is_bad and self.happens(0.25)
            body["inspections"] = [
                {"label": INSPECTION, "result": "fail" if entry.failed[INSPECTION] else "pass"}
            ]
        if (is_full or self.happens(0.3)) and "OL" not in body["points"][0]["readings"]:
            entry.failed[CRITERION] = is_bad and self.happens(0.25)
            upper = "0.0001" if entry.failed[CRITERION] else "5"
            body["criteria"] = [{"label": CRITERION, "statistic": "range", "points": [1], "upper": upper}]
        return entry, body

    def point(self, entry, point, *, fails):
        """A bad value is always beyond all earlier ones, so no correction that was adopted can excuse it."""
        nominal, member = point
        error = self.assigned[point] if self.gauge == "assigned" else Decimal(0)
        way = self.chance.choice(["mean", "mean", "each", "OL"]) if fails else ""
        if fails:
            self.worst += TOLERANCE * Decimal("1.5")
        errors = [self.worst] * 2 if way == "mean" else [error, self.worst if way == "each" else error]
        readings = [str(Decimal(nominal) + errors[0] - Decimal("0.0002")), str(Decimal(nominal) + errors[1])]
        entry.failed[point], entry.errors[point] = fails, self.worst if way != "OL" else None
        return {
            "nominal": nominal,
            "readings": ["OL"] if way == "OL" else readings,
            "uncertainty": "0.009" if self.happens(0.04) else "0.001",
            **({"member": member} if member else {}),
            **({"judge": "each"} if way == "each" else {}),
        }

    def enter(self, entry, answer, what, body):
        entry.id, entry.order = answer["id"], answer["work_order"]
        self.entries.append(entry)
        kind = ("intermediate " if entry.intermediate else "") + ("" if entry.valid else "invalid ")
        points = [(one.get("member"), *one["readings"], one.get("judge")) for one in body["points"]]
        self.log.append(
            f"{what} {entry.id}, {kind}{body['phase']} at {entry.at:%m-%d %H}h: {entry.failed} "
            f"{[' '.join(filter(None, one)) for one in points]} gave {answer['action']}"
        )

    def check(self):
        entry, body = self.results(self.moment())
        submitted = self.lab.post("checks/", {"instrument": "G", "standards": ["CAL-1"], **body})
        decide_now(Check.objects.get(pk=submitted["id"]))
        self.enter(entry, self.lab.get(f"checks/{submitted['id']}/"), "Check", body)

    def correct(self, original):
        original.standing = False
        if self.happens(0.5):
            self.lab.post(f"checks/{original.id}/void/", {"reason": "Of another gauge."})
            self.log.append(f"Void {original.id}")
            return
        entry, body = self.results(self.moment() if self.happens(0.2) else original.at)
        answer = self.lab.post(f"checks/{original.id}/supersede/", {"reason": "Mistyped.", **body})
        self.enter(entry, answer, f"Supersede {original.id} by", body)

    def approve(self, entry):
        self.sign(entry.id)
        entry.signed = True
        self.log.append(f"Sign {entry.id}")

    def manage(self, order):
        steps = self.lab.get(f"work-orders/{order.pk}/")["next_steps"]
        steps = [one for one in steps if one not in ("retire", "derate")]
        step = self.chance.choice(steps + [one for one in steps if one in ("accept", "withdraw")] * 2)
        answer = self.lab.post(f"work-orders/{order.pk}/{step}/", {"note": "As agreed"}, expect=(200, 409))
        if "error" in answer:
            is_known = answer["error"]["code"] in ("not_signed", "no_member_left", "not_adoptable")
            assert is_known or "no check whose results" in answer["error"]["message"], answer
            return
        self.log.append(f"{step.capitalize()} on {order.kind} order {order.pk}")
        if step in ("accept", "adopt"):
            full = [one for one in self.counted() if not one.intermediate]
            for entry in full[-1:] + [one for one in self.counted() if one.order == order.pk]:
                entry.accepted = True

    def counted(self):
        return sorted((one for one in self.entries if one.standing and one.valid), key=lambda one: one.at)

    def unanswered(self):
        last = {item: entry for entry in self.counted() for item in entry.failed}
        return [
            (item, entry.id)
            for item, entry in last.items()
            if entry.failed[item]
            and not (entry.accepted or item in self.withdrawn or self.is_assigned(item, entry))
        ]

    def is_assigned(self, item, entry):
        error = entry.errors.get(item)
        return (
            self.gauge == "assigned" and error is not None and abs(error - self.assigned[item]) <= TOLERANCE
        )

    def is_in_service(self):
        return Instrument.objects.get(pk=self.pk).status == "in_service"


@pytest.mark.parametrize("approval", [False, True], ids=["at once", "with approval"])
@pytest.mark.parametrize("gauge", GAUGES)
def test_no_history_leaves_a_failure_in_service(lab, api_as, password, gauge, approval):
    lab.add("G", {"name": gauge, "interval": "10 years", **GAUGES[gauge]}, rule="simple")
    save_lab_settings(require_approval=approval, by=None)
    second = api_as(save_user(username="second", role="manager", password=password, by=None))

    def sign(check):
        answer = second.post(f"/api/v1/checks/{check}/sign/", {"password": password}, format="json")
        assert answer.status_code == 200, answer.content

    wrong, fit, held = [], 0, 0
    for seed in range(FIRST, FIRST + HISTORIES):
        with transaction.atomic():
            history = History(lab, gauge, seed, sign if approval else None)
            for _ in range(EVENTS):
                history.next_event()
                unanswered, in_service = history.unanswered(), history.is_in_service()
                fit, held = fit + in_service, held + bool(unanswered)
                if in_service and unanswered:
                    wrong.append([f"Seed {seed} is in service despite {unanswered}:", *history.log])
                    break
            transaction.set_rollback(True)
    assert not wrong, "\n\n".join("\n".join(log) for log in sorted(wrong, key=len)[:5])
    assert fit and held, "The histories never released the gauge, or never failed it."


GOOD, BAD, OTHER = volts("10", "10.00002"), volts("10", "10.0009"), volts("5", "5.00001")


@pytest.mark.parametrize("late", [False, True], ids=["in order", "entered late"])
def test_a_failure_counts_again_when_its_only_recheck_is_voided(lab, late):
    if not late:
        lab.check(BAD, on="2025-08-01", intermediate=True)
    recheck = lab.check(GOOD, on="2025-09-01")
    if late:
        lab.check(BAD, on="2025-08-01")
    assert lab.check(OTHER, on="2025-10-01")["released"]
    lab.post(f"checks/{recheck['id']}/void/", {"reason": "Of another meter."})
    assert (lab.standing()[0], list(lab.orders())) == ("out_of_service", ["verification"])
    assert lab.check(GOOD, on="2025-11-01")["released"]


def test_an_intermediate_check_that_is_corrected_to_a_failure_holds_despite_a_later_partial_pass(lab):
    between = lab.check(GOOD, on="2025-08-01", intermediate=True)
    lab.check(OTHER, on="2025-09-01")
    lab.post(f"checks/{between['id']}/supersede/", {"reason": "Mistyped.", "points": [BAD]})
    assert lab.standing()[0] == "out_of_service"


def test_a_measure_that_moved_is_out_until_its_new_value_is_signed(lab, api_as, password):
    lab.add("G", {"name": "Cell", "interval": "10 years", **GAUGES["assigned"]}, rule="simple")
    lab.check(volts("5", "5", uncertainty="0.001"), tag="G", on="2025-08-01")
    save_lab_settings(require_approval=True, by=None)
    moved = lab.check(volts("5", "5.015", uncertainty="0.001"), tag="G")
    assert (moved["action"], lab.standing("G")[0]) == ("update_diagram", "out_of_service")
    second = api_as(save_user(username="second", role="manager", password=password, by=None))
    second.post(f"/api/v1/checks/{moved['id']}/sign/", {"password": password}, format="json")
    assert lab.standing("G")[0] == "in_service"


def test_a_new_value_does_not_answer_readings_that_scatter_beyond_the_limits(lab):
    lab.add("G", {"name": "Cell", "interval": "10 years", **GAUGES["assigned"]}, rule="simple")
    check = lab.check(volts("5", "5", "5.03", uncertainty="0.001", judge="each"), tag="G")
    assert (check["action"], lab.standing("G")[0]) == ("review", "out_of_service")
