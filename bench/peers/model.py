"""An instance in the whole numbers that every peer needs, and the job of solving it."""

import math
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import vrplib

Routes = list[list[int]]

SCALES = {"exact": 1000, "dimacs": 10, "nearest": 1}


@dataclass(frozen=True)
class Instance:
    """Stop 0 is the depot. Distances, times and loads are all multiplied by one scale."""

    distances: Any  # an n by n array
    durations: Any  # the same, rounded up, so that a plan that is on time here is on time unscaled
    demands: list[int]
    services: list[int]
    windows: list[tuple[int, int]] | None
    capacity: int
    vehicles: int

    @property
    def customers(self) -> range:
        return range(1, len(self.demands))

    @property
    def vehicle_cost(self) -> int:
        """A price for a vehicle, of ten times the longest leg: saving one is worth almost any detour."""
        return 10 * int(self.distances.max())


@dataclass(frozen=True)
class Job:
    """One run of one solver."""

    instance: Instance
    fewest_vehicles: bool
    seed: int
    threads: int
    deadline: float  # on the clock of time.monotonic

    def seconds_left(self) -> float:
        return max(0.01, self.deadline - time.monotonic())


def read(path: Path, rounding: str | None) -> Instance:
    """Read a Solomon or VRPLIB file whose depot comes first. No rounding means the one that Caravan would choose."""
    layout = "vrplib" if "_SECTION" in path.read_text(encoding="latin-1") else "solomon"
    file = vrplib.read_instance(path, layout, compute_edge_weights=False)
    legs, scale = _scaled_legs(file, rounding)
    demands = [round(demand * scale) for demand in file["demand"]]
    services = np.broadcast_to(file.get("service_time", 0), len(demands))
    windows = [(math.ceil(a * scale), math.floor(b * scale)) for a, b in file.get("time_window", [])]
    capacity = round(file["capacity"] * scale)
    # Idle vehicles slow OR-Tools and VROOM down, so a file with no fleet gets an ample one, not an endless one.
    ample = len(demands) if windows else math.ceil(1.3 * sum(demands) / capacity) + 3
    return Instance(
        distances=np.rint(legs).astype(np.int64),
        durations=np.ceil(legs).astype(np.int64),
        demands=demands,
        services=[0, *(math.ceil(service * scale) for service in services[1:])],
        windows=windows or None,
        capacity=capacity,
        vehicles=int(file.get("vehicles", ample)),
    )


def _scaled_legs(file: dict[str, Any], rounding: str | None) -> tuple[Any, int]:
    if "edge_weight" in file:
        legs = np.array(file["edge_weight"], dtype=float)
        np.fill_diagonal(legs, 0)
        scale = 1 if (legs == np.rint(legs)).all() else SCALES["exact"]
        return legs * scale, scale
    rounding = rounding or ("nearest" if file.get("type") == "CVRP" else "exact")
    x, y = np.array(file["node_coord"], dtype=float).T
    legs = np.hypot(x[:, None] - x, y[:, None] - y) * SCALES[rounding]
    if rounding != "exact":
        legs = np.floor(legs + (0.5 if rounding == "nearest" else 1e-9))
    return legs, SCALES[rounding]
