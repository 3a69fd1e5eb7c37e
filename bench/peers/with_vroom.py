"""Drives VROOM, which spreads a fixed list of searches over its threads, and stops when they are done."""

from datetime import timedelta

import vroom

from model import Job, Routes


def solve(job: Job) -> Routes | None:
    """The highest exploration level: 32 searches, which share the time."""
    return _solve(job, exploration=5)


def solve_narrowly(job: Job) -> Routes | None:
    """Exploration level 1: 8 searches, so that each gets further on a large instance."""
    return _solve(job, exploration=1)


def _solve(job: Job, exploration: int) -> Routes | None:
    instance, windows = job.instance, job.instance.windows
    problem = vroom.Input()
    problem.set_durations_matrix("car", instance.durations)
    problem.set_costs_matrix("car", instance.distances)
    costs = vroom.VehicleCosts(fixed=instance.vehicle_cost if job.fewest_vehicles else 0)
    hours = vroom.TimeWindow(*windows[0]) if windows else None
    for vehicle in range(instance.vehicles):
        problem.add_vehicle(vroom.Vehicle(vehicle, 0, 0, capacity=[instance.capacity], time_window=hours, costs=costs))
    for customer in instance.customers:
        problem.add_job(
            vroom.Job(
                customer,
                location=customer,
                default_service=instance.services[customer],
                delivery=[instance.demands[customer]],
                time_windows=[vroom.TimeWindow(*windows[customer])] if windows else [],
            )
        )

    plan = problem.solve(exploration, nb_threads=job.threads, timeout=timedelta(seconds=job.seconds_left()))
    if plan.summary.unassigned:
        return None
    steps = plan.routes
    return [route["location_index"].tolist() for _, route in steps[steps["type"] == "job"].groupby("vehicle_id")]
