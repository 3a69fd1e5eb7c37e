import os
import subprocess
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).parents[3]


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The path of the program, which is built unless CARAVAN_PROGRAM names it."""
    if named := os.environ.get("CARAVAN_PROGRAM"):
        return named
    folder = tmp_path_factory.mktemp("bin")
    subprocess.run(["go", "build", "-pgo=off", "-o", folder, "./cmd/caravan"], cwd=REPOSITORY, check=True)
    return str(next(folder.iterdir()))


@pytest.fixture(autouse=True)
def environment(request, monkeypatch):
    monkeypatch.delenv("CARAVAN_TOKEN", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    if request.node.get_closest_marker("install"):
        monkeypatch.delenv("CARAVAN_PROGRAM", raising=False)
    else:
        monkeypatch.setenv("CARAVAN_PROGRAM", request.getfixturevalue("built"))


@pytest.fixture
def example():
    """The paths of the example's 80 stops and of its fleet."""
    return REPOSITORY / "configs/example/stops.csv", REPOSITORY / "configs/example/fleet.csv"


@pytest.fixture
def stops():
    """Three stops on a square. The best plan drives round it, a distance of 40."""
    return [
        {"id": "Depot", "x": 0, "y": 0},
        {"id": "A", "x": 0, "y": 10, "demand": 1},
        {"id": "B", "x": 10, "y": 10, "demand": 2},
        {"id": "C", "x": 10, "y": 0, "demand": 3},
    ]
