import _thread
import os
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

import pandas as pd
import pytest

import caravan

LONG_SEARCH = """
import caravan, sys
plan = caravan.solve(*sys.argv[1:], time=60, threads=1, progress=lambda p: p.best and print(p.best.cost, flush=True))
print(plan.interrupted, plan.cost)
"""


def test_ctrl_c_at_a_terminal_keeps_the_best_plan(example):
    command, pipe = [sys.executable, "-c", LONG_SEARCH, *example], subprocess.PIPE
    with subprocess.Popen(command, cwd=Path(__file__).parents[1], stdout=pipe, stderr=pipe, process_group=0) as python:
        first = float(python.stdout.readline())
        os.killpg(python.pid, signal.SIGINT)
        out, err = python.communicate(timeout=50)
    interrupted, cost = out.split()[-2:]
    assert (python.returncode, interrupted) == (0, b"True")
    assert float(cost) <= first + 0.01
    assert b"best plan so far" in err


def test_a_notebooks_interrupt_keeps_the_best_plan(example):
    seen, planned = [], threading.Event()

    def progress(p):
        if p.best:
            seen.append(p)
            planned.set()

    threading.Thread(target=lambda: planned.wait() and _thread.interrupt_main(), daemon=True).start()
    with pytest.warns(caravan.CaravanWarning, match="interrupted"):
        plan = caravan.solve(*example, time=60, threads=1, progress=progress)
    assert plan.interrupted
    assert plan.cost <= seen[-1].best.cost + 0.01
    assert 0 <= seen[-1].share < 1
    assert caravan.check(example[0], plan, example[1])


def test_an_interrupt_before_any_plan_is_raised(tmp_path):
    os.mkfifo(pipe := tmp_path / "stops.csv")
    over = threading.Event()

    def interrupt_the_reading():
        with pipe.open("w"):
            _thread.interrupt_main()
            over.wait()

    threading.Thread(target=interrupt_the_reading, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        caravan.solve(pipe)
    over.set()


def test_a_callback_that_fails_leaves_no_process_and_no_file(example, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(ZeroDivisionError):
        caravan.solve(pd.read_csv(example[0]), example[1], time=60, progress=lambda _: 1 / 0)
    assert not list(tmp_path.iterdir())
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)
