"""One trail over all history."""

import csv

from calibration.models import Instrument
from core.services.audit_trail import Query, trail_page, whole_trail
from tests.support.labs import METER, volts


def change_serial(lab, *serials):
    for serial in serials:
        lab.patch(f"instruments/{lab.instrument()['id']}/", {"serial": serial})


def test_history_shows_old_and_new_values_and_who(lab, as_viewer):
    change_serial(lab, "OLD-1", "NEW-2")
    text = as_viewer.find("DMM-1").follow("History").text
    assert "manager Instrument DMM-1 Changed. Serial number: OLD-1 → NEW-2" in text
    assert "CAL-1" not in text


def test_search_finds_a_value_as_old_and_as_new(lab):
    change_serial(lab, "OLD-1", "NEW-2", "NEW-3")
    entries, _ = trail_page(Query(text="old-1"), by=None)
    assert [entry.changes for entry in entries] == [
        [("Serial number", "OLD-1", "NEW-2")],
        [("Serial number", "", "OLD-1")],
    ]


def test_it_covers_jobs_and_immutable_records(lab):
    lab.check(volts("10", "10"))
    entries = list(whole_trail(Query(text="DMM-1"), by=None))
    assert {"decision", "certificate", "statusentry", "check"} <= {
        one.model._meta.model_name for one in entries
    }
    [decided] = [one for one in entries if one.reason == "Decided."]
    assert (decided.by, decided.changes[0]) == ("", ("Status", "Queued", "Decided"))


def test_paging_neither_skips_nor_repeats_entries_of_one_moment(lab):
    for number in range(4):
        lab.add(f"X-{number}", METER)
    Instrument.history.update(history_date=Instrument.history.first().history_date)
    whole, _ = trail_page(Query(), by=None, size=1000)
    paged, before = trail_page(Query(), by=None, size=3)
    while before:
        more, before = trail_page(Query(), by=None, before=before, size=3)
        paged += more
    assert len(whole) > 15
    assert paged == whole


def test_the_export_has_a_row_a_change_and_no_formula(lab, as_viewer):
    change_serial(lab, "OLD-1", "=1+1")
    export = as_viewer.client.get("/admin/audit-trail/", {"text": "OLD-1", "export": "csv"})
    first, *_ = csv.DictReader(export.getvalue().decode("utf-8-sig").splitlines())
    assert [first[key] for key in ("Who", "Field", "Old value", "New value")] == [
        "manager",
        "Serial number",
        "OLD-1",
        "'=1+1",
    ]


def test_only_managers_see_roles_and_tokens(lab, manager, viewer):
    assert trail_page(Query(kind="core.token"), by=viewer) == ([], None)
    [token], _ = trail_page(Query(kind="core.token"), by=manager)
    assert ("Digest", None, "(secret)") in token.changes


def test_a_damaged_link_is_refused(as_viewer):
    assert as_viewer.open("audit-trail/?before=yesterday").status == 400
