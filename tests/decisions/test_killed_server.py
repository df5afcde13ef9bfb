from tests.support.check_streams import CheckStream, register
from tests.support.servers import migrated_lab, running_server


def test_after_a_kill_every_accepted_check_is_decided_exactly_once(tmp_path):
    with running_server(migrated_lab(tmp_path)) as server:
        register(server)
        stream = CheckStream(server, "killed", 40)
        with stream.flowing():
            stream.wait_until_accepted(15)
            server.kill()
            server.start()
        stream.audit()
        assert stream.setbacks
