"""Ask `caravan serve` for plans through openrouteservice's client, and check each against OSRM's own table."""

import argparse
import importlib.metadata  # noqa: F401 - the client uses it, but imports only importlib
import json
import math
import sys
import tempfile
from itertools import pairwise, product
from pathlib import Path
from random import Random
from typing import Any

import openrouteservice
from openrouteservice import convert, exceptions
from openrouteservice.optimization import Job, Shipment, ShipmentStep, Vehicle

from duels import Score
from random_request import Json
from serving import DIRECT
from vroom_days import judge

JOBS, SHIPMENTS, VEHICLES = 20, 3, 4
Place = list[float]  # longitude, latitude


def draw_day(rng: Random, places: list[Place], *, indexed: bool) -> Json:
    """The client's arguments. The first place is the depot."""

    def at(index: int, key: str = "location") -> Json:
        return {key: places[index]} | ({f"{key}_index": index} if indexed else {})

    def window() -> list[list[int]]:
        opens = rng.randrange(8 * 3600, 10 * 3600)
        return [[opens, opens + 3600]]

    ends, shift = at(0, "start") | at(0, "end"), [8 * 3600, 12 * 3600]
    pairs = [(JOBS + 1 + 2 * number, JOBS + 2 + 2 * number) for number in range(SHIPMENTS)]
    return {
        "vehicles": [Vehicle(n, **ends, capacity=[25], skills=[0, n % 2], time_window=shift) for n in range(VEHICLES)],
        "jobs": [
            Job(n, **at(n), service=180, amount=[rng.randint(1, 6)], skills=[int(n % 7 == 0)], time_windows=window())
            for n in range(1, JOBS + 1)
        ],
        "shipments": [
            Shipment(ShipmentStep(a, **at(a)), ShipmentStep(b, **at(b)), amount=[3], skills=[0], priority=5)
            for a, b in pairs
        ],
    }


def durations(osrm: str, places: list[Place]) -> list[list[int]]:
    path = ";".join(f"{lon},{lat}" for lon, lat in places)
    with DIRECT.open(f"{osrm}/table/v1/car/{path}", timeout=60) as response:
        return [[math.floor(leg + 0.5) for leg in row] for row in json.load(response)["durations"]]


def check(checker: Path, day: Json, table: list[list[int]], answer: Json) -> Score | str:
    with tempfile.TemporaryDirectory() as folder:
        request, answered = Path(folder, "request.json"), Path(folder, "answer.json")
        request.write_text(json.dumps(day | {"matrix": table}, default=vars))
        answered.write_text(json.dumps(answer))
        return judge(checker, request, answered)


def metres(a: Place, b: Place) -> float:
    return 111_200 * math.hypot((a[0] - b[0]) * math.cos(math.radians(a[1])), a[1] - b[1])


def fault_of_line(route: Json) -> str | None:
    """A route's line must be as long as the route, and pass each of its stops."""
    line = convert.decode_polyline(route["geometry"])["coordinates"]
    length = sum(metres(a, b) for a, b in pairwise(line))
    if not math.isclose(length, route["distance"], rel_tol=0.02):
        return f"a line has {length:.0f} m, and its route {route['distance']} m"
    farthest = max(min(metres(step["location"], point) for point in line) for step in route["steps"])
    return f"a line misses a stop by {farthest:.0f} m" if farthest > 150 else None


def trial(args: argparse.Namespace, client: Any, seed: int, *, geometry: bool, matrix: bool) -> Score | str:  # noqa: ANN401
    west, south, east, north = args.area
    rng, count = Random(seed), 1 + JOBS + 2 * SHIPMENTS
    places = [[round(rng.uniform(west, east), 6), round(rng.uniform(south, north), 6)] for _ in range(count)]
    # A matrix of the request's is twice as slow as the roads, so that the check can tell which was used.
    table = [[leg * (2 if matrix else 1) for leg in row] for row in durations(args.osrm, places)]
    day = draw_day(Random(seed), places, indexed=matrix)
    try:
        answer = client.optimization(**day, matrix=table if matrix else None, geometry=geometry)
    except exceptions.ApiError as error:
        return str(error)
    if not answer["routes"] or any(("geometry" in route) != geometry for route in answer["routes"]):
        return "there is no route, or the lines are not as asked"
    if geometry and (fault := next(filter(None, map(fault_of_line, answer["routes"])), None)):
        return fault
    return check(args.checker, draw_day(Random(seed), places, indexed=True), table, answer)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("url", help="of caravan serve")
    parser.add_argument("osrm", help="the URL of its router")
    parser.add_argument("area", type=float, nargs=4, help="west, south, east and north of an area with roads")
    parser.add_argument("--token", help="the server's, which is the client's key")
    parser.add_argument("--days", type=int, default=5, help="(%(default)s)")
    parser.add_argument("--checker", type=Path, default=Path("../shared/tools/check_vroom.py"), help="(%(default)s)")
    args = parser.parse_args()
    client, faults = openrouteservice.Client(key=args.token, base_url=args.url), 0
    for seed, geometry, matrix in product(range(1, args.days + 1), (False, True), (False, True)):
        verdict = trial(args, client, seed, geometry=geometry, matrix=matrix)
        faults += isinstance(verdict, str)
        print(f"day {seed}, {geometry=}, {matrix=}: {'' if isinstance(verdict, Score) else 'FAULT: '}{verdict}")
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
