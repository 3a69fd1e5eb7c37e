"""The method: take a few neighbouring customers out, put each back where it costs least, keep what is better.

It knows nothing of NATS. To try a method of your own, replace this file.
"""

import heapq
from collections.abc import Iterable
from dataclasses import dataclass
from random import Random

from .instance import Arc, Instance, arcs
from .wire import Routes

MOST_REMOVED = 10


@dataclass(frozen=True)
class Constraints:
    fixed: frozenset[Arc] = frozenset()
    prohibited: frozenset[Arc] = frozenset()

    def broken(self, routes: Routes) -> frozenset[Arc]:
        """The fixed arcs that the routes lack, and the prohibited ones that they have."""
        driven = set(arcs(routes))
        return (self.fixed - driven) | (self.prohibited & driven)

    def penalty(self, a: int, b: int) -> int:
        return ((a, b) in self.prohibited) - ((a, b) in self.fixed)


class Search:
    """A feasible solution that only gets better: first by the constraints it honours, then by the objective.

    An arc of the constraints that is honoured once stays honoured. Those in `broken` at the end are given up.
    """

    def __init__(self, instance: Instance, routes: Routes, constraints: Constraints, rng: Random) -> None:
        self.instance, self.constraints, self.rng = instance, constraints, rng
        self.routes = routes
        self.broken = constraints.broken(routes)
        self._served = [stop for route in routes for stop in route]

    def run(self, steps: Iterable[object]) -> None:
        if self._served:
            for _ in steps:
                self._step()

    def _step(self) -> None:
        removed = self._choose()
        routes = [kept for route in self.routes if (kept := [stop for stop in route if stop not in removed])]
        if not all(self._insert(routes, stop) for stop in removed):
            return
        broken = self.constraints.broken(routes)
        better = broken < self.broken or (broken == self.broken and self._cost(routes) < self._cost(self.routes))
        # Where travel times break the triangle inequality, taking a stop out can make its route late.
        if better and all(map(self.instance.feasible, routes)):
            self.routes, self.broken = routes, broken

    def _choose(self) -> list[int]:
        """The customers around the end of a broken arc, or around any customer, in a random order."""
        mend = self.broken and self.rng.random() < 0.5
        centre = self.rng.choice(self.rng.choice(sorted(self.broken)) if mend else self._served)
        count = self.rng.randint(1, MOST_REMOVED)
        near = heapq.nsmallest(count, self._served, key=lambda stop: self.instance.distance(centre, stop))
        self.rng.shuffle(near)
        return near

    def _insert(self, routes: Routes, stop: int) -> bool:
        """Put a customer in its cheapest feasible place, or else on a route of its own if a vehicle is left."""
        places = [
            (self._price(a, stop, b), r, i) for r, route in enumerate(routes) for i, (a, b) in enumerate(arcs([route]))
        ]
        for _, r, i in sorted(places):
            longer = [*routes[r][:i], stop, *routes[r][i:]]
            if self.instance.feasible(longer):
                routes[r] = longer
                return True
        routes.append([stop])
        return not self.instance.vehicles or len(routes) <= self.instance.vehicles

    def _price(self, a: int, stop: int, b: int) -> tuple[int, float]:
        penalty, distance = self.constraints.penalty, self.instance.distance
        return (
            penalty(a, stop) + penalty(stop, b) - penalty(a, b),
            distance(a, stop) + distance(stop, b) - distance(a, b),
        )

    def _cost(self, routes: Routes) -> tuple[int, float]:
        vehicles = len(routes) if self.instance.objective == "fleet" else 0
        return vehicles, round(self.instance.length(routes), 6)
