"""Takes a unit from a template to its certificate, and works out uncertainties without the product."""

import math

import pytest
from lxml import etree
from scipy.stats import norm, t

from core.services.jobs import run_pending


def rectangular(half_width):
    return half_width / math.sqrt(3)


def digit(step):
    return step / math.sqrt(12)


def expanded(*terms, scatter=0.0, dof=math.inf):
    """U at 95.45 %, from standard uncertainties and one of finite degrees of freedom (GUM G.4.1)."""
    u = math.hypot(*terms, scatter)
    freedom = math.floor(dof * (u / scatter) ** 4) if scatter and dof < math.inf else math.inf
    return pytest.approx(u * (2 if freedom == math.inf else t.ppf(norm.cdf(2), freedom)), rel=1e-6)


def row(function, unit, low, high, tolerance, **more):
    return {"function": function, "unit": unit, "from": low, "to": high, "tolerance": tolerance, **more}


def add_standard(lab, tag, kind, *rows, **more):
    """A certified standard that contributes its band."""
    lab.add(tag, {"name": tag, "kind": kind, "interval": "12 months", "diagram": list(rows), **more})
    lab.certify(tag)


class Gauge:
    """A model that a template made, with its procedure."""

    def __init__(self, lab, key, *standards, **answers):
        self.lab, self.standards = lab, list(standards)
        made = lab.post(f"templates/{key}/apply/", {"name": f"Our {key}", "answers": answers})
        self.model, self.procedure, self.guesses = made["model"], made["procedure"], made["guesses"]
        self.nominals = [float(step["nominal"]) for step in self.procedure["points"]]

    def calibrate(self, tag, read, *, failing=(), **more):
        """Add a unit and check it. `read(nominal, step)` gives a step's readings, or its whole point."""
        self.lab.post("instruments/", {"tag": tag, "model": self.model["name"]})
        points = []
        for nominal, step in zip(self.nominals, self.procedure["points"], strict=True):
            found = read(nominal, step)
            if isinstance(found, int | float):
                found = [found] * step.get("repeats", 1)
            points.append(found if isinstance(found, dict) else {"readings": list(map(written, found))})
        inspections = [
            {"label": one["label"], "result": "fail" if index in failing else "pass"}
            for index, one in enumerate(self.procedure["inspections"])
        ]
        stated = {
            "procedure": self.procedure["name"],
            "standards": self.standards,
            "inspections": inspections,
        }
        check = self.lab.check(*points, tag=tag, **stated | more)
        run_pending()
        return check

    def good(self, read, **more):
        """A unit that passes, is released and has its certificate."""
        check = self.calibrate("GOOD", read, **more)
        assert (check["verdict"], check["deviations"]) == ("pass", []), check["explanation"]
        assert self.lab.instrument("GOOD")["status"] == "in_service", check["explanation"]
        cited = "“{name}”, version {version} ({source})".format(**self.procedure["template"])
        assert f"the built-in template {cited}." in self.certificate(check)
        return check

    def bad(self, read, tag="BAD", **more):
        """A unit that fails, stays out of service and has its certificate."""
        check = self.calibrate(tag, read, **more)
        assert check["verdict"] == "fail", check["explanation"]
        assert self.lab.instrument(tag)["status"] == "out_of_service"
        assert tag in self.certificate(check)
        return check

    def certificate(self, check):
        """The words of the check's DCC, once its PDF is known to be made."""
        pdf, xml = (
            self.lab.api.get(f"/api/v1/checks/{check['id']}/certificate.{end}") for end in ("pdf", "xml")
        )
        assert pdf.content.startswith(b"%PDF"), pdf.content
        return " ".join(etree.fromstring(xml.content).itertext())


def written(value):
    return f"{value:.10f}".rstrip("0").rstrip(".")


def uncertainty(check, index):
    return float(check["points"][index]["uncertainty"])


def failed(check):
    """The places of the points that did not pass."""
    return [index for index, point in enumerate(check["points"]) if point["verdict"] != "pass"]


def limits(check):
    return [(float(point["lower"]), float(point["upper"])) for point in check["points"]]


def criteria(check):
    return {one["label"]: (float(one["value"]), one["verdict"]) for one in check["criteria"]}
