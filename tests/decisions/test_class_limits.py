"""A class III scale with e = 1 g may err by 1 g up to 2 kg, and by 1.5 g up to its end at 10 kg."""

from tests.support.procedure_models import read

MASS = {"function": "Mass", "unit": "g"}


def test_a_weights_correction_does_not_carry_a_load_past_a_step_or_the_end(lab):
    loads = ("2000", "10000")
    rows = [MASS | {"member": f"{at} g", "from": at, "to": at, "tolerance": "OIML F1"} for at in loads]
    weights = lab.add("W", {"name": "Weights", "kind": "material_measure", "diagram": rows})
    lab.certify("W")
    known = [MASS | {"at": at, "correction": "0.004", "standard_uncertainty": "0.001"} for at in loads]
    lab.post(f"instruments/{weights['id']}/diagram/", {"corrections": known, "reason": "Certificate"})
    row = MASS | {"from": "0", "to": "10000", "tolerance": "OIML III e = 1 g", "resolution": "0.1"}
    lab.add("S", {"name": "Scale", "diagram": [row]})
    points = read("2001.3", nominal="2000"), read("10001.3", nominal="10000")
    check = lab.check(*points, tag="S", standards=["W"], rule="simple")
    found = [(point["upper"], point["verdict"]) for point in check["points"]]
    assert found == [("2001.004", "fail"), ("10001.504", "pass")]
