"""An order's causes are rows that are withdrawn, never deleted."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from rest_framework.test import APIClient

from calibration.models import DeviceModel, Instrument, OrderCause, WorkOrder
from calibration.services.scheduled_orders import Cause, Ground, order_changes
from calibration.services.work_orders import open_order
from core.services.audit_trail import Query, whole_trail
from decisions.services.supersession.orders import drop_causes


def meter(tag="M"):
    return Instrument.objects.create(tag=tag, model=DeviceModel.objects.get_or_create(name="Plain")[0])


def verify(instrument, cause, source=""):
    return open_order(instrument, "verification", cause=cause, source=source, by=None)


def texts(order):
    return [cause.text for cause in WorkOrder.objects.get(pk=order.pk).current_causes]


def test_a_new_cause_is_a_new_revision_and_a_known_one_is_not(db):
    instrument = meter()
    orders = [verify(instrument, cause) for cause in ("Dropped.", "Dropped.", "Too hot.")]
    assert [order.revision for order in orders] == [1, 1, 2]
    assert orders[2].updated_at >= orders[2].current_causes[1].at
    assert texts(orders[0]) == ["Dropped.", "Too hot."]


def test_a_withdrawn_cause_stays_on_record_and_can_return(db):
    instrument = meter()
    verify(instrument, "Dropped.")
    order = verify(instrument, "It failed.", "check:7")
    assert not drop_causes(instrument, "check:70", note="A typo.", by=None)
    assert drop_causes(instrument, "check:7", note="A typo.", by=None)
    assert (texts(order), WorkOrder.objects.get().revision) == (["Dropped."], 3)
    assert OrderCause.objects.exclude(withdrawn_at=None).get().text == "It failed."
    trail = whole_trail(Query(kind="calibration.ordercause", text="It failed."), by=None)
    assert sorted((entry.action, entry.reason) for entry in trail) == [("Added", ""), ("Changed", "A typo.")]
    assert texts(verify(instrument, "It failed.", "check:7")) == ["Dropped.", "It failed."]


def test_the_schedule_withdraws_only_its_own_causes(db):
    instrument = meter()
    order = open_order(instrument, "recalibration", cause="Asked for.", by=None)
    for mark in ("May", "June", "June"):
        wanted = {instrument: [Cause(Ground.DATE, mark, f"Due in {mark}.")]}
        order_changes(wanted, kind="recalibration", grounds=[Ground.DATE]).save()
    assert texts(order) == ["Asked for.", "Due in June."]
    assert OrderCause.objects.exclude(withdrawn_at=None).get().text == "Due in May."
    reasons = order.history.order_by("revision").values_list("history_change_reason", flat=True)
    assert list(reasons) == ["Asked for.", "Scheduled. Due in May.", "Scheduled. Due in June."]


@pytest.mark.parametrize("address", ["/api/v1/work-orders/", "/admin/calibration/workorder/"])
def test_lists_make_no_query_a_row(admin_user, address):
    client = APIClient()
    client.force_login(admin_user)
    client.force_authenticate(admin_user)
    counts = []
    for tags in ("A", "B", "CDEFG"):
        for tag in tags:
            verify(meter(tag), f"{tag} was dropped.")
        with CaptureQueriesContext(connection) as queries:
            assert f"{tags[-1]} was dropped." in client.get(address).text
        counts.append(len(queries))
    assert counts[1] == counts[2]
