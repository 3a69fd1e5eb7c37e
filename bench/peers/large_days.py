"""Two large days as tables of stops and of vehicles. Each fleet has about a quarter more room than its stops need."""

import csv
import math
from dataclasses import dataclass
from pathlib import Path
from random import Random

Row = dict[str, str | float]

ROOM = 1.25
CENTRE = (50.0, 9.0)  # latitude and longitude
KM_A_DEGREE = 111.2
SKILLS = ("cold", "lift")


@dataclass(frozen=True)
class Size:
    stops: int
    types: int
    depots: int
    stops_a_route: int  # when the vehicle is full
    side: float  # of the square that holds the places, in kilometres


SIZES = {
    "unlike": Size(stops=2000, types=200, depots=100, stops_a_route=12, side=100),
    "many": Size(stops=10_000, types=10, depots=5, stops_a_route=25, side=50),
}
MEAN_WEIGHT, MEAN_VOLUME = 55, 5


def write_day(size: Size, seed: int, stops: Path, fleet: Path) -> None:
    rng = Random(seed)
    depots = [_depot(rng, size, n) for n in range(1, size.depots + 1)]
    _write(stops, depots + [_stop(rng, size, n) for n in range(1, size.stops + 1)])
    _write(fleet, [_vehicle(rng, size, n) for n in range(size.types)])


def _place(rng: Random, side: float) -> Row:
    north, east = (side / KM_A_DEGREE * rng.uniform(-0.5, 0.5) for _ in range(2))
    lat, lon = CENTRE[0] + north, CENTRE[1] + east / math.cos(math.radians(CENTRE[0]))
    return {"lat": round(lat, 5), "lon": round(lon, 5)}


def _depot(rng: Random, size: Size, number: int) -> Row:
    return {"id": f"Yard {number}", "type": "depot", **_place(rng, 0.7 * size.side)}


def _stop(rng: Random, size: Size, number: int) -> Row:
    """Its window is hours from either end of every shift, so that the vehicles nearby can all reach it."""
    opens = rng.randint(8, 13)
    row: Row = {"id": f"Stop {number}", "type": "delivery", **_place(rng, size.side), "service": rng.randint(3, 9)}
    row |= {"weight": rng.randint(10, 2 * MEAN_WEIGHT - 10), "volume": rng.randint(1, 2 * MEAN_VOLUME - 1)}
    if rng.random() < 0.6:
        row |= {"open": f"{opens:02}:00", "close": f"{opens + rng.randint(2, 3):02}:00"}
    if rng.random() < 0.15:
        row["skills"] = rng.choice(SKILLS)
    return row


def _vehicle(rng: Random, size: Size, number: int) -> Row:
    count = max(1, round(ROOM * size.stops / size.stops_a_route / size.types))
    scale = (0.7, 1.3)[number % 2] * rng.uniform(0.95, 1.05)
    room = scale * ROOM * size.stops / (count * size.types)
    return {
        "id": f"Type {number + 1}",
        "count": count,
        "start": f"Yard {number % size.depots + 1}",
        "weight": round(room * MEAN_WEIGHT),
        "volume": round(room * MEAN_VOLUME),
        "open": f"06:{rng.choice((0, 15, 30)):02}",
        "close": f"19:{rng.choice((0, 15, 30)):02}",
        "max hours": rng.choice((9, 10)),
        "skills": " ".join(skill for place, skill in enumerate(SKILLS) if number % 3 != place),
        "fixed cost": round(60 * scale * rng.uniform(0.8, 1.2), 2),
        "distance cost": round(0.5 * scale * rng.uniform(0.8, 1.2), 3),
        "hour cost": round(rng.uniform(18, 30), 2),
    }


def _write(path: Path, rows: list[Row]) -> None:
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)
