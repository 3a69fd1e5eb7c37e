"""The outline of a random day: its size, the rules that it uses, and limits that suit its fleet."""

import math
from dataclasses import dataclass
from random import Random

# The chance that a day uses each rule.
CHANCES = {
    "clusters": 0.5,
    "unlike": 0.7,
    "depots": 0.5,
    "open-ends": 0.3,
    "shifts": 0.65,
    "loads": 0.8,
    "pickups": 0.35,
    "skills": 0.4,
    "priorities": 0.35,
    "windows": 0.6,
    "several-windows": 0.4,
    "setup": 0.3,
    "per-type": 0.25,
    "shared-places": 0.3,
    "profiles": 0.25,
    "one-way": 0.5,
    "speeds": 0.3,
    "fixed": 0.45,
    "per_hour": 0.35,
    "per_km": 0.35,
    "per_task_hour": 0.2,
    "cost-matrix": 0.1,
    "max_tasks": 0.25,
    "max_travel_time": 0.25,
    "max_distance": 0.2,
}
# A day has shipments, breaks or both, with these weights.
FURTHER = {("shipments", "breaks"): 4, ("shipments",): 1, ("breaks",): 1}
# The rules by which a fleet can be too small.
LIMITS = ("loads", "shifts", "max_tasks", "max_travel_time", "max_distance")

DAWN = 7 * 3600
LONGEST_DAY = 10 * 3600
SPEED = 10.0  # metres of road a second
DETOUR = 1.3  # metres of road for one in a straight line


@dataclass(frozen=True)
class Outline:
    rules: frozenset[str]
    jobs: int  # a shipment counts as two
    vehicles: int
    ample: bool  # the fleet is meant to have room for every job
    reach: float  # the jobs that an average vehicle has room for
    side: float  # of the square that holds the places, in metres
    service: float  # of an average job, in seconds
    road: float  # the metres that a full route drives
    hours: int  # the seconds that a full route takes


def draw_outline(rng: Random, *, jobs_only: bool, jobs: int | None = None) -> Outline:
    ample = rng.random() < 0.5
    rules = _draw_rules(rng, ample)
    if not jobs_only:
        rules = rules.union(*rng.choices(list(FURTHER), list(FURTHER.values())))
    jobs = jobs or rng.randint(60, 300)
    vehicles = min(40, max(3, round(jobs / math.exp(rng.uniform(math.log(4), math.log(35))))))
    reach = jobs / vehicles * (rng.uniform(1.5, 2.4) if ample else rng.uniform(0.5, 0.85))
    side, service = rng.uniform(10_000, 60_000), rng.uniform(120, 900)
    zigzag = 2 if "windows" in rules and ample else 1
    zigzag += 1 if "shipments" in rules and ample else 0
    road = DETOUR * side * (0.9 + 0.6 * ample + zigzag * reach * 0.7 / math.sqrt(jobs))
    hours = road / SPEED + reach * service * (1.3 if "setup" in rules else 1)
    shrink = min(1.0, LONGEST_DAY / hours)
    return Outline(
        rules, jobs, vehicles, ample, reach, side * shrink, service * shrink, road * shrink, round(hours * shrink)
    )


def _draw_rules(rng: Random, ample: bool) -> frozenset[str]:
    rules = {rule for rule, chance in CHANCES.items() if rng.random() < chance}
    if not ample and rules.isdisjoint(LIMITS):
        rules.add(rng.choice(LIMITS))
    if "loads" not in rules:
        rules.discard("pickups")
    if "windows" not in rules:
        rules.discard("several-windows")
    if "cost-matrix" in rules:  # VROOM refuses the one beside it, and ignores the other
        rules -= {"per_hour", "per_km"}
    return frozenset(rules)
