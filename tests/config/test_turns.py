import threading

from config.sqlite.turns import Turns
from tests.support.servers import wait_for


def test_a_writer_that_comes_back_at_once_goes_behind_one_that_waits():
    turns = Turns()
    assert turns.take("busy", 0)
    patient = threading.Thread(target=turns.take, args=("patient", 30))
    patient.start()
    wait_for(lambda: "patient" in turns._line)
    turns.leave("busy")
    assert not turns.take("busy", 0.01)
    patient.join()
    turns.leave("patient")
    assert turns.take("busy", 0)
