"""What an integrator reads and runs first, against a live server."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.receivers import running_receiver
from tests.support.servers import ROOT, environment, free_port, migrated_lab, running_server, wait_for

GUIDE = ROOT / "docs" / "api.md"
END = "--end of example--"


def examples():
    """Each shell block, with the answer that is printed under it, if any."""
    pattern = r"```sh\n(.*?)```\n(?:```json\n(.*?)```)?"
    return re.findall(pattern, GUIDE.read_text(encoding="utf-8"), re.DOTALL)


def shortened(answer, like):
    """The answer without the fields that the guide leaves out."""
    if isinstance(like, dict):
        return {name: shortened(answer[name], value) for name, value in like.items()}
    if isinstance(like, list):
        return [shortened(one, other) for one, other in zip(answer, like, strict=True)]
    return answer


def last_answer(output):
    rest = output.strip()
    while rest:
        answer, end = json.JSONDecoder().raw_decode(rest)
        rest = rest[end:]
    return answer


@pytest.mark.skipif(not (shutil.which("curl") and shutil.which("bash")), reason="needs curl and bash")
def test_the_guides_commands_give_the_answers_that_it_shows(tmp_path):
    with running_receiver() as receiver:
        host = f"127.0.0.1:{receiver.server_port}"
        with running_server(migrated_lab(tmp_path / "lab"), WEBHOOK_ALLOWED_HOSTS=host) as server:
            script = f"echo '{END}'\n".join(commands for commands, _ in examples())
            script = script.replace("http://127.0.0.1:8000", server.url).replace("127.0.0.1:9000", host)
            variables = environment(server.data_dir) | {"no_proxy": "127.0.0.1"}
            variables["PATH"] = f"{Path(sys.executable).parent}:{variables['PATH']}"
            run = subprocess.run(
                ["bash", "-ec", script], cwd=tmp_path, env=variables, capture_output=True, encoding="utf-8"
            )
            assert run.returncode == 0, run.stdout[-1000:] + run.stderr
            [(_, _, body)] = wait_for(lambda: receiver.accepted)
    for output, (_, shown) in zip(run.stdout.split(END), examples(), strict=True):
        if shown:
            assert shortened(last_answer(output), like=json.loads(shown)) == json.loads(shown)
    assert json.loads(body)["data"]["status"] == "out_of_service"
    assert (tmp_path / "certificate.pdf").read_bytes().startswith(b"%PDF")


def test_the_example_program_syncs_submits_and_hears_the_verdict_each_time_it_runs(tmp_path):
    port = free_port()
    with running_server(migrated_lab(tmp_path), WEBHOOK_ALLOWED_HOSTS=f"127.0.0.1:{port}") as server:
        command = [sys.executable, "examples/asset_system.py", "--server", server.url, "--port", str(port)]
        variables = environment(tmp_path) | {"TOKEN": server.token(), "no_proxy": "127.0.0.1"}
        for counted in ("'created': 2", "'unchanged': 2"):
            run = subprocess.run(command, cwd=ROOT, env=variables, capture_output=True, encoding="utf-8")
            assert run.returncode == 0, run.stderr
            assert counted in run.stdout
            assert "Webhook: check.decided, AS/DMM-1, pass\nFit for use: True" in run.stdout
