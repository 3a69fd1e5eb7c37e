"""A large day of shipments in Li and Lim's format. A vehicle can serve any one of them, and there are enough."""

import math
from pathlib import Path
from random import Random

SHIPMENTS = 5000
SIDE = 500  # of the square that holds the places, with the depot in its middle
REACH = 80  # how far east or north of its pickup a delivery may be
HORIZON, SERVICE, CAPACITY = 3000, 10, 200

Point = tuple[int, int]
DEPOT = (SIDE // 2, SIDE // 2)


def write_shipments(count: int, seed: int, path: Path) -> None:
    rng = Random(seed)
    rows = [[count, CAPACITY, 1], [0, *DEPOT, 0, 0, HORIZON, 0, 0, 0]]
    for pickup in range(1, 2 * count, 2):
        rows += _shipment(rng, pickup)
    path.write_text("".join("\t".join(map(str, row)) + "\n" for row in rows))


def _shipment(rng: Random, pickup: int) -> list[list[int]]:
    """Each window holds the time at which a vehicle of the shipment's own would be there."""
    origin = (rng.randint(0, SIDE), rng.randint(0, SIDE))
    goal = (origin[0] + rng.randint(-REACH, REACH), origin[1] + rng.randint(-REACH, REACH))
    ride, load = SERVICE + _leg(origin, goal), rng.randint(5, 40)
    start = rng.randint(_leg(DEPOT, origin), HORIZON - ride - SERVICE - _leg(goal, DEPOT))
    return [
        [pickup, *origin, load, *_window(rng, start), SERVICE, 0, pickup + 1],
        [pickup + 1, *goal, -load, *_window(rng, start + ride), SERVICE, pickup, 0],
    ]


def _leg(a: Point, b: Point) -> int:
    return math.ceil(math.dist(a, b))


def _window(rng: Random, time: int) -> tuple[int, int]:
    return max(0, time - rng.randint(30, 120)), min(HORIZON, time + rng.randint(30, 240))
