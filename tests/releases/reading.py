"""What the API says of a lab's records. As a program, it prints that for the lab of its environment.

No schedule runs, so the answers do not change with the day.
"""

import hashlib
import json
import os

import django

LISTS = (
    *("calendar-feeds", "capabilities", "certificates", "checks", "column-mappings", "diagrams"),
    *("excursions", "exposures", "extensions", "flags", "imports", "instruments", "interval-reviews"),
    *("laboratories", "locations", "models", "procedures", "recall-items", "recalls", "rules"),
    *("usage-reports", "users", "uses", "webhook-deliveries", "webhooks", "work-orders"),
)


def client(username="demo"):
    from django.contrib.auth.models import User
    from rest_framework.test import APIClient

    api = APIClient(HTTP_HOST="localhost")
    api.force_authenticate(User.objects.get(username=username))
    return api


def answers():
    from core.models import StoredFile

    api = client()

    def get(address):
        response = api.get(address)
        assert response.status_code == 200, (address, response.content)
        return response

    said = {"lab": get("/api/v1/lab/").json()}
    for name in LISTS:
        said[name], address = {}, f"/api/v1/{name}/"
        while address:
            page = get(address).json()
            said[name] |= {
                str(one["id"]): get(f"/api/v1/{name}/{one['id']}/").json() for one in page["results"]
            }
            address = page["next"]
    files = StoredFile.objects.values_list("pk", flat=True)
    said["files"] = {
        str(pk): hashlib.sha256(get(f"/api/v1/files/{pk}/").getvalue()).hexdigest() for pk in files
    }
    return said


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    django.setup()
    print(json.dumps(answers()))
