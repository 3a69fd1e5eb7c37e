"""Drives the routing library of OR-Tools, which runs on one thread."""

from collections.abc import Iterator

import numpy as np
from ortools.constraint_solver import pywrapcp, routing_enums_pb2

from model import Instance, Job, Routes

# Guided local search draws no random numbers, so runs differ by how they make their first plan.
FIRST_PLANS = [
    routing_enums_pb2.FirstSolutionStrategy.PARALLEL_CHEAPEST_INSERTION,
    routing_enums_pb2.FirstSolutionStrategy.PATH_CHEAPEST_ARC,
]


def solve(job: Job) -> Routes | None:
    """Guided local search on matrices held in C++; for the fewest vehicles, with a high price on each."""
    instance = job.instance
    manager = pywrapcp.RoutingIndexManager(len(instance.demands), instance.vehicles, 0)
    model = pywrapcp.RoutingModel(manager)
    model.SetArcCostEvaluatorOfAllVehicles(model.RegisterTransitMatrix(instance.distances.tolist()))
    model.AddDimension(model.RegisterUnaryTransitVector(instance.demands), 0, instance.capacity, True, "load")
    if instance.windows:
        _add_windows(instance, instance.windows, manager, model)
    if job.fewest_vehicles:
        model.SetFixedCostOfAllVehicles(instance.vehicle_cost)

    search = pywrapcp.DefaultRoutingSearchParameters()
    search.first_solution_strategy = FIRST_PLANS[job.seed % len(FIRST_PLANS)]
    search.local_search_metaheuristic = routing_enums_pb2.LocalSearchMetaheuristic.GUIDED_LOCAL_SEARCH
    search.time_limit.FromMilliseconds(int(1000 * job.seconds_left()))
    plan = model.SolveWithParameters(search)
    if plan is None:
        return None

    def customers(vehicle: int) -> Iterator[int]:
        index = model.Start(vehicle)
        while not model.IsEnd(index := plan.Value(model.NextVar(index))):
            yield manager.IndexToNode(index)

    return [route for vehicle in range(instance.vehicles) if (route := list(customers(vehicle)))]


def _add_windows(
    instance: Instance,
    windows: list[tuple[int, int]],
    manager: pywrapcp.RoutingIndexManager,
    model: pywrapcp.RoutingModel,
) -> None:
    opens, closes = windows[0]
    transits = instance.durations + np.array(instance.services)[:, None]
    model.AddDimension(model.RegisterTransitMatrix(transits.tolist()), closes, closes, False, "time")
    clock = model.GetDimensionOrDie("time")
    for customer in instance.customers:
        clock.CumulVar(manager.NodeToIndex(customer)).SetRange(*windows[customer])
    for vehicle in range(instance.vehicles):
        clock.CumulVar(model.Start(vehicle)).SetMin(opens)
