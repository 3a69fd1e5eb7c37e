"""The actor against the real program, on loopback."""

import asyncio
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import nats
import pytest

from caravan_actor import wire
from caravan_actor.actor import find_run

HERE = Path(__file__).parents[1]
ROOT = HERE.parents[1]
TOKEN = "made-up-for-this-test"
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith("NATS_")} | {
    "NATS_TOKEN": TOKEN
}


@pytest.fixture(scope="module")
def caravan(tmp_path_factory):
    if not shutil.which("go"):
        pytest.skip("there is no Go to build caravan with")
    program = tmp_path_factory.mktemp("bin") / "caravan"
    subprocess.run(["go", "build", "-o", program, "./cmd/caravan"], cwd=ROOT, check=True)
    return program


@pytest.fixture
def start():
    """Starts processes, and ends those that are left."""
    processes = []

    def start_process(*command):
        processes.append(subprocess.Popen(command, cwd=HERE, env=ENVIRONMENT, stderr=subprocess.PIPE, text=True))
        return processes[-1]

    yield start_process
    for process in processes:
        process.kill()
        process.communicate()


async def await_status(url, wanted):
    """Returns the first status of the run in which the Python actor's contribution is as wanted."""
    async with asyncio.timeout(120), await nats.connect(url, token=TOKEN) as client:
        events = await client.subscribe((await find_run(client)).subject("events"))
        while True:
            status = wire.Event.unpack((await events.next_msg(timeout=None)).data).status
            if any(actor["actor"] == "snake" and wanted(actor) for actor in status.get("actors", [])):
                return status


def test_the_warehouse_keeps_what_the_actor_sends(caravan, start, tmp_path):
    config = tmp_path / "constructions.yaml"  # so that the actor has something left to improve
    config.write_text("version: 1\nsearchers:\n  - {method: construct, role: construct}\n")
    solver = start(
        *(caravan, "solve", ROOT / "configs/example/stops.csv", "--capacity", "40", "--config", config),
        *("--time", "3m", "--threads", "1", "--listen", "127.0.0.1:0", "-o", tmp_path / "plan.sol"),
    )
    url = next(found[0] for line in solver.stderr if (found := re.search(r"nats://\S+", line)))
    actor = start(sys.executable, "-m", "caravan_actor", "--nats", url, "--name", "snake", "--once")

    status = asyncio.run(await_status(url, lambda snake: snake["kept"] >= 2 and snake["bests"] >= 1))
    assert [status["dropped"][cause] for cause in ("garbage", "infeasible", "misstated", "late")] == [0, 0, 0, 0]

    solver.send_signal(signal.SIGINT)
    assert solver.wait(timeout=60) == 0
    _, log = actor.communicate(timeout=60)
    assert actor.returncode == 0, log
    assert TOKEN not in log
