"""A small lab built through the API, as in the main journey, for tests of what checks lead to."""

from core.services.jobs import run_pending

CALIBRATOR = {
    "name": "Fluke 5520A",
    "kind": "calibrator",
    "interval": "12 months",
    "diagram": [
        {
            "function": "DCV",
            "unit": "V",
            "from": "-33",
            "to": "33",
            "tolerance": "12 ppm + 20 µV",
            "level": 0.99,
        }
    ],
}
METER_ROW = {
    "function": "DCV",
    "unit": "V",
    "from": "-12",
    "to": "12",
    "range": "10",
    "resolution": "0.00001",
    "tolerance": "0.0035 % rdg + 0.0005 % rng",
    "usage": {"temperature": ["18", "28"]},
    "within": "12 months",
}
METER = {
    "name": "Keysight 34401A",
    "kind": "instrument",
    "adjustable": True,
    "interval": "12 months",
    "safety": {"temperature": ["0", "55"]},
    "storage": {"temperature": ["-40", "70"]},
    "diagram": [METER_ROW],
}


def volts(nominal, *readings, **more):
    return {"function": "DCV", "nominal": nominal, "readings": list(readings), **more}


class Lab:
    """CAL-1 is certified on 2025-06-01 by a national institute. DMM-1 is new."""

    def __init__(self, api, *, built=False):
        """Build the lab through the API, unless the database has it already."""
        self.api = api
        if built:
            return
        self.post("laboratories/", {"name": "Example Institute", "kind": "national_institute"})
        self.add("CAL-1", CALIBRATOR)
        self.add("DMM-1", METER)
        self.certify("CAL-1")

    def post(self, path, body=None, expect=(200, 201, 202)):
        return self._answer(self.api.post(f"/api/v1/{path}", body or {}, format="json"), expect)

    def patch(self, path, body, expect=(200,)):
        return self._answer(self.api.patch(f"/api/v1/{path}", body, format="json"), expect)

    def get(self, path, **query):
        return self._answer(self.api.get(f"/api/v1/{path}", query), (200,))

    def refused(self, path, body=None, status=400):
        return self.post(path, body, expect=(status,))["error"]

    def add(self, tag, model, **more):
        if not self.get("models/", name=model["name"])["results"]:
            self.post("models/", model)
        return self.post("instruments/", {"tag": tag, "model": model["name"], **more})

    def certify(self, tag, on="2025-06-01", **more):
        body = {
            "instrument": tag,
            "number": f"N-{tag}-{on}",
            "laboratory": "Example Institute",
            "calibrated_on": on,
        }
        certificate = self.post("certificates/", body | more)
        run_pending()
        return certificate

    def check_body(self, *points, tag="DMM-1", on="2025-09-01", at="09:00", **more):
        return {
            "instrument": tag,
            "performed_at": f"{on}T{at}:00Z",
            "standards": ["CAL-1"],
            "conditions": {"temperature": "23"},
            "points": list(points),
            **more,
        }

    def check(self, *points, **more):
        """Submit a check, let its job run, and return it."""
        submitted = self.post("checks/", self.check_body(*points, **more))
        run_pending()
        return self.get(f"checks/{submitted['id']}/")

    def instrument(self, tag="DMM-1"):
        [found] = self.get("instruments/", tag=tag)["results"]
        return found

    def standing(self, tag="DMM-1"):
        found = self.instrument(tag)
        return found["status"], found["due_on"]

    def orders(self, tag="DMM-1"):
        """The open work orders, by kind."""
        return {
            order["kind"]: order
            for order in self.get("work-orders/", instrument=tag, status="open")["results"]
        }

    def step(self, kind, step, tag="DMM-1", **more):
        return self.post(f"work-orders/{self.orders(tag)[kind]['id']}/{step}/", {"note": "As agreed", **more})

    @staticmethod
    def _answer(response, expect):
        assert response.status_code in expect, response.content.decode()
        return response.json()


def codes(findings):
    return [finding["code"] for finding in findings]
