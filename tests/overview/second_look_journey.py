"""A manager's first day in the upgraded `doubtful-0.1.0.zip`. As a program, it prints what they saw."""

import json
import os

import django


def journey():
    from django.contrib.auth.models import User
    from django.db import connection
    from django.test.utils import CaptureQueriesContext

    from core.services.access import save_user
    from core.services.jobs import run_pending, run_periodic
    from overview.services.second_looks.listing import due_second_looks, update_second_looks
    from tests.releases.reading import client
    from tests.support.labs import Lab
    from tests.support.pages import Visitor

    lab, visitor, seen = Lab(client(), built=True), Visitor(User.objects.get(username="demo")), {}

    def listed():
        return {one["instrument"]: one for one in lab.get("second-looks/")["results"]}

    def check(tag, standard, nominal, reading, **more):
        point = {"nominal": nominal, "readings": [reading]}
        return lab.check(point, tag=tag, standards=[standard], on="2025-10-01", **more)

    run_periodic()
    run_pending()
    seen["at first"] = first = listed()
    seen["today"] = visitor.open("").text
    seen["list"] = visitor.open("").follow("Second look").text
    with CaptureQueriesContext(connection) as queries:
        update_second_looks()
        due_second_looks().count()
    seen["decisions read again"] = sum('"inputs"' in query["sql"] for query in queries)

    accepting = f"second-looks/{first['PT-UNREAD']['id']}/accept/"
    save_user(username="bench", role="technician", by=None)
    seen["refusals"] = [
        client("bench").post(f"/api/v1/{accepting}", {"reason": "Fine."}).status_code,
        lab.api.post(f"/api/v1/{accepting}", {"reason": " "}).status_code,
    ]
    lab.post(accepting, {"reason": "It only drives a display."})
    page = visitor.find("WRENCH-WILD").follow("Second look at").follow("Accept the release")
    seen["accepted"] = page.send(reason="The first click is a warm-up.").text
    check("PLUG-WORN", "ULM", "9.038", "9.012")
    check("PLUG-FAILED", "ULM", "9.038", "9.030", intermediate=True)
    passed = check("CALIPER-CMC", "STEPS", "50", "50.01")
    seen["after work"] = sorted(listed())
    lab.post(f"checks/{passed['id']}/void/", {"reason": "Of another caliper."})
    [resistor] = lab.get("models/", name="Resistor")["results"]
    lab.patch(f"models/{resistor['id']}/", {"limits_on": "marked"})
    update_second_looks()
    seen["after changes"] = sorted(listed())
    return seen


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    django.setup()
    print(json.dumps(journey()))
