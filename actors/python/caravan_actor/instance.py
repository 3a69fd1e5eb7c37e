"""The instance of a run, and the rules that the warehouse will hold a solution to."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from .wire import Message, Routes

EARTH_RADIUS = 6371.0088  # kilometres

Arc = tuple[int, int]


def arcs(routes: Routes) -> Iterator[Arc]:
    """Every leg driven, those to and from the depot included."""
    for route in routes:
        yield from pairwise([0, *route, 0])


@dataclass(kw_only=True)
class Instance(Message):
    """A list for each field of the stops; stop 0 is the depot. A capacity or a fleet of 0 has no limit."""

    objective: str
    geometry: str
    rounding: str
    capacity: float
    vehicles: int
    speed: float
    id: list[str]
    x: list[float]
    y: list[float]
    demand: list[float]
    service: list[float]
    open: list[float]
    close: list[float]
    distances: list[list[float]] | None = None
    durations: list[list[float]] | None = None

    def distance(self, a: int, b: int) -> float:
        if a == b:
            return 0
        if self.distances:
            return self.distances[a][b]
        exact = self._great_circle(a, b) if self.geometry == "sphere" else self._straight_line(a, b)
        if self.rounding == "dimacs":
            return math.floor(exact * 10 + 1e-9) / 10
        return math.floor(exact + 0.5) if self.rounding == "nearest" else exact

    def duration(self, a: int, b: int) -> float:
        if self.durations and a != b:
            return self.durations[a][b]
        return self.distance(a, b) / (self.speed or 1)

    def length(self, routes: Routes) -> float:
        return sum(self.distance(a, b) for a, b in arcs(routes))

    def feasible(self, route: list[int]) -> bool:
        """Whether one vehicle can carry the route's load, and start each service before the stop closes."""
        if self.capacity and sum(self.demand[stop] for stop in route) > self.capacity:
            return False
        clock = self.open[0]
        for a, b in arcs([route]):
            clock = max(clock + self.duration(a, b), self.open[b])
            if clock > self.close[b] or math.isinf(clock + self.distance(a, b)):
                return False
            clock += self.service[b]
        return True

    def _straight_line(self, a: int, b: int) -> float:
        dx, dy = self.x[a] - self.x[b], self.y[a] - self.y[b]
        return math.sqrt(dx * dx + dy * dy)

    def _great_circle(self, a: int, b: int) -> float:
        north = math.sin(math.radians(self.y[b] - self.y[a]) / 2)
        east = math.sin(math.radians(self.x[b] - self.x[a]) / 2)
        h = north**2 + math.cos(math.radians(self.y[a])) * math.cos(math.radians(self.y[b])) * east**2
        return 2 * EARTH_RADIUS * math.asin(math.sqrt(min(h, 1)))
