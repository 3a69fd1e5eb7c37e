"""Drives PyVRP, whose iterated local search runs on one thread."""

import time

import pyvrp
from pyvrp.stop import FirstFeasible, MaxRuntime, MultipleCriteria

from model import Instance, Job, Routes


def solve(job: Job) -> Routes | None:
    """For the fewest vehicles, take routes away for up to half the time; then shorten the last feasible plan."""
    data = _problem(job.instance, fixed_cost=0)
    start = None
    if job.fewest_vehicles:
        start = _fewest_routes(job, data)
        if start is not None:
            data = _with_fleet(data, len(start))
    return _search(job, data, MaxRuntime(job.seconds_left()), start) or start


def solve_with_fixed_cost(job: Job) -> Routes | None:
    """Search for the whole time, with a high price on each vehicle."""
    data = _problem(job.instance, fixed_cost=job.instance.vehicle_cost)
    return _search(job, data, MaxRuntime(job.seconds_left()), None)


def _fewest_routes(job: Job, data: pyvrp.ProblemData) -> Routes | None:
    """Follows pyvrp.minimise_fleet, but keeps its plans, which that function throws away."""
    halfway = time.monotonic() + job.seconds_left() / 2
    least = max(1, -(-sum(job.instance.demands) // job.instance.capacity))
    best = None
    while (seconds := halfway - time.monotonic()) > 0:
        found = _search(job, data, MultipleCriteria([FirstFeasible(), MaxRuntime(seconds)]), None)
        if found is None:
            break
        best = found
        if len(best) <= least:
            break
        data = _with_fleet(data, len(best) - 1)
    return best


def _search(
    job: Job, data: pyvrp.ProblemData, stop: pyvrp.stop.StoppingCriterion, start: Routes | None
) -> Routes | None:
    # PyVRP numbers its clients from 0.
    initial = pyvrp.Solution(data, [[customer - 1 for customer in route] for route in start]) if start else None
    best = pyvrp.solve(data, stop, seed=job.seed, collect_stats=False, initial_solution=initial).best
    if not best.is_feasible():
        return None
    return [[visit.idx + 1 for visit in route if visit.is_client()] for route in best.routes()]


def _with_fleet(data: pyvrp.ProblemData, vehicles: int) -> pyvrp.ProblemData:
    return data.replace(vehicle_types=[data.vehicle_type(0).replace(num_available=vehicles)])


def _problem(instance: Instance, fixed_cost: int) -> pyvrp.ProblemData:
    def window(stop: int) -> dict[str, int]:
        return dict(zip(("tw_early", "tw_late"), instance.windows[stop], strict=True)) if instance.windows else {}

    hours = window(0)
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(0, 0) for _ in instance.demands],
        clients=[
            pyvrp.Client(c, delivery=[instance.demands[c]], service_duration=instance.services[c], **window(c))
            for c in instance.customers
        ],
        depots=[pyvrp.Depot(0, **hours)],
        vehicle_types=[pyvrp.VehicleType(instance.vehicles, [instance.capacity], fixed_cost=fixed_cost, **hours)],
        distance_matrices=[instance.distances],
        duration_matrices=[instance.durations],
    )
