"""Random requests in VROOM's JSON, with their own matrices and any mix of its rules."""

import math
from random import Random
from typing import Any

from random_outline import DAWN, DETOUR, SPEED, Outline, draw_outline

Json = dict[str, Any]
Point = tuple[float, float]

TYPES = ("van", "truck", "bike", "trailer")
SKILLS = (1, 2, 3, 4)
JOBS_OWN = ("delivery", "pickup", "skills", "priority")  # keys that an end of a shipment does not have


def draw_request(seed: int, *, jobs_only: bool = False, jobs: int | None = None) -> tuple[Outline, Json]:
    rng = Random(seed)
    outline = draw_outline(rng, jobs_only=jobs_only, jobs=jobs)
    return outline, _Day(rng, outline).request()


def _shipment(number: int, one: Json, other: Json) -> Json:
    """The job that opens first is the pickup. The two ends have one id, since VROOM numbers them apart."""
    pickup, delivery = sorted((one, other), key=lambda job: job.get("time_windows", [[0]])[0][0])
    shipment: Json = {key: one[key] for key in ("skills", "priority") if key in one}
    if amount := one.get("delivery", one.get("pickup")):
        shipment["amount"] = amount
    for kind, job in (("pickup", pickup), ("delivery", delivery)):
        shipment[kind] = {key: value for key, value in job.items() if key not in JOBS_OWN} | {"id": 1000 + number}
    return shipment


class _Day:
    def __init__(self, rng: Random, outline: Outline) -> None:
        self.rng, self.outline, self.rules = rng, outline, outline.rules
        self.depots = rng.randint(2, min(6, outline.vehicles)) if "depots" in self.rules else 1
        self.sites = round(outline.jobs * rng.uniform(0.4, 0.85)) if "shared-places" in self.rules else outline.jobs
        kinds = rng.choice((1, 1, 2, 3)) if "loads" in self.rules else 0
        self.largest_loads = [rng.choice((3, 10, 30, 400)) for _ in range(kinds)]
        self.skills = SKILLS[: rng.randint(1, len(SKILLS))]
        self.windowed, self.narrowest = rng.choice((0.3, 0.7, 1.0)), rng.choice((0.08, 0.15, 0.3))
        self.priorities = rng.choice(((0, 0, 0, 10), (0, 1, 2, 3), (0, 0, 50, 100), tuple(range(101))))

    def request(self) -> Json:
        vehicles = self._vehicles()
        jobs = [self._job(number) for number in range(self.outline.jobs)]
        points = self._points()
        with_distances = self.rng.random() < 0.5 or not self.rules.isdisjoint(("per_km", "max_distance"))
        profiles = sorted({vehicle.get("profile", "car") for vehicle in vehicles})
        matrices = {profile: self._tables(points, profile, with_distances) for profile in profiles}
        tasks = self._pair(jobs) if "shipments" in self.rules else {"jobs": jobs}
        return {"vehicles": vehicles} | tasks | {"matrices": matrices}

    def _pair(self, jobs: list[Json]) -> Json:
        """Make shipments of some of the jobs, or of all."""
        count = int(len(jobs) * self.rng.choice((0.2, 0.5, 0.8, 1))) // 2
        shipments = [_shipment(number, jobs[2 * number], jobs[2 * number + 1]) for number in range(count)]
        return {"jobs": jobs[2 * count :], "shipments": shipments}

    def _points(self) -> list[Point]:
        """The depots, then the places of the jobs."""
        rng, side = self.rng, self.outline.side

        def anywhere(margin: float) -> Point:
            return side * rng.uniform(margin, 1 - margin), side * rng.uniform(margin, 1 - margin)

        towns = [(anywhere(0.1), side * rng.uniform(0.02, 0.08)) for _ in range(rng.randint(3, 9))]

        def site() -> Point:
            if "clusters" not in self.rules or rng.random() < 0.1:
                return anywhere(0)
            (x, y), spread = rng.choice(towns)
            return rng.gauss(x, spread), rng.gauss(y, spread)

        return [anywhere(0.15) for _ in range(self.depots)] + [site() for _ in range(self.sites)]

    def _tables(self, points: list[Point], profile: str, with_distances: bool) -> Json:
        rng = self.rng
        detour, speed = (DETOUR, SPEED) if profile == "car" else (DETOUR * 1.1, SPEED * 0.85)
        noise = 0.15 if "one-way" in self.rules else 0
        metres = [[math.dist(a, b) * detour * rng.uniform(1 - noise, 1 + noise) for b in points] for a in points]
        # Long legs find faster roads, so that the quickest plan is not the shortest.
        seconds = [[leg / speed * (0.8 + 0.5 * math.exp(-leg / 5000)) for leg in row] for row in metres]
        tables = {"durations": seconds} | ({"distances": metres} if with_distances else {})
        if "cost-matrix" in self.rules:
            tolled = [rng.random() < 0.3 for _ in points]
            tables["costs"] = [
                [leg / 10 + 300 * (tolled[b] and not tolled[a]) for b, leg in enumerate(row)]
                for a, row in enumerate(metres)
            ]
        return {name: [[round(value) for value in row] for row in table] for name, table in tables.items()}

    def _vehicles(self) -> list[Json]:
        """A few models, or on some days one for each vehicle, spread over the depots."""
        rng, count = self.rng, self.outline.vehicles
        kinds = rng.choice((2, 3, 4, count)) if "unlike" in self.rules else 1
        if not self.rules.isdisjoint(("per-type", "profiles", "speeds")):
            kinds = max(kinds, 2)
        models = [self._model(number) for number in range(kinds)]
        vehicles: list[Json] = [{"id": number + 1} | models[number % kinds] | self._ends() for number in range(count)]
        if "skills" in self.rules:
            crews = [[skill for skill in self.skills if rng.random() < 0.55] for _ in range(rng.choice((3, count)))]
            crews[0] = list(self.skills)
            for number, vehicle in enumerate(vehicles):
                vehicle["skills"] = crews[number % len(crews)]
        return vehicles

    def _model(self, number: int) -> Json:
        rng, outline = self.rng, self.outline

        def about(value: float, spread: float) -> float:
            return value * rng.uniform(1 - spread, 1 + spread) if "unlike" in self.rules else value

        size = about(1, 0.45)
        room = size * outline.reach * (0.8 if "pickups" in self.rules else 1)
        leaves = DAWN + round(rng.choice((0, 0, 0.15, 0.3)) * outline.hours if number else 0)
        by_rule: dict[str, tuple[str, object]] = {
            "loads": (
                "capacity",
                [max(most, round(about(room * (most + 1) / 2, 0.15))) for most in self.largest_loads],
            ),
            "shifts": ("time_window", [leaves, leaves + round(about(outline.hours, 0.15))]),
            "per-type": ("type", TYPES[number % len(TYPES)]),
            "profiles": ("profile", ("car", "truck")[number % 2]),
            "speeds": ("speed_factor", rng.choice((0.7, 0.8, 0.9, 1, 1.1, 1.25, 1.5))),
            "max_tasks": ("max_tasks", max(2, round(about(outline.reach, 0.3)))),
            "max_travel_time": ("max_travel_time", round(about(outline.road / SPEED, 0.25))),
            "max_distance": ("max_distance", round(about(outline.road, 0.25))),
        }
        model: Json = {key: value for rule, (key, value) in by_rule.items() if rule in self.rules}
        prices = {"fixed": rng.choice((1000, 3600, 10_000)), "per_hour": 3600, "per_km": 60, "per_task_hour": 2000}
        costs = {key: round(about(price * size**0.5, 0.25)) for key, price in prices.items() if key in self.rules}
        if "breaks" in self.rules and (number == 0 or rng.random() < 0.8):
            model["breaks"] = self._breaks(model)
        return model | ({"costs": costs} if costs else {})

    def _breaks(self, model: Json) -> list[Json]:
        """Each break lies in its own part of the shift. Some have two windows, and some a limit on the load."""
        rng, count = self.rng, self.rng.choice((1, 1, 2, 3))
        leaves, returns = model.get("time_window", (DAWN, DAWN + self.outline.hours))
        part = 0.7 * (returns - leaves) / count
        breaks = []
        for number in range(count):
            opens = leaves + 0.15 * (returns - leaves) + part * (number + rng.uniform(0, 0.3))
            spans = rng.choice((((0, 0.15),), ((0, 0.5),), ((0, 0.1), (0.35, 0.5))))
            windows = [[round(opens + part * share) for share in span] for span in spans]
            pause = {"id": number + 1, "service": round(part * rng.uniform(0.05, 0.15)), "time_windows": windows}
            if "capacity" in model and rng.random() < 0.25:
                pause["max_load"] = [round(most * rng.uniform(0.5, 0.9)) for most in model["capacity"]]
            breaks.append(pause)
        return breaks

    def _ends(self) -> Json:
        rng = self.rng
        start = rng.randrange(self.depots)
        ends = {"start_index": start, "end_index": rng.randrange(self.depots) if rng.random() < 0.15 else start}
        if "open-ends" in self.rules and rng.random() < 0.6:
            del ends[rng.choice(("start_index", "end_index", "end_index"))]
        return ends

    def _job(self, number: int) -> Json:
        rng = self.rng
        site = number if number < self.sites else rng.randrange(self.sites)
        job: Json = {"id": 1000 + number, "location_index": self.depots + site}
        job |= self._times() | self._loads()
        if "skills" in self.rules and rng.random() < 0.35:
            job["skills"] = sorted({rng.choice(self.skills) for _ in range(rng.choice((1, 1, 2)))})
        if "priorities" in self.rules and (priority := rng.choice(self.priorities)):
            job["priority"] = priority
        if "windows" in self.rules and rng.random() < self.windowed:
            job["time_windows"] = self._windows()
        return job

    def _times(self) -> Json:
        rng, usual = self.rng, self.outline.service
        times: Json = {"service": round(usual * rng.uniform(0.4, 1.6))}
        if "setup" in self.rules and rng.random() < 0.7:
            times["setup"] = round(usual * rng.uniform(0.1, 0.8))
        for key, value in list(times.items()):
            if "per-type" in self.rules and rng.random() < 0.5:
                kinds = rng.sample(TYPES[:3], rng.randint(1, 2))
                times[f"{key}_per_type"] = {kind: round(value * rng.uniform(0.5, 1.8)) for kind in kinds}
        return times

    def _loads(self) -> Json:
        keys: tuple[str, ...] = ("delivery",) if self.largest_loads else ()
        if "pickups" in self.rules:
            keys = self.rng.choice((("delivery",), ("delivery",), ("pickup",), ("delivery", "pickup")))
        return {key: [self.rng.randint(1, most) for most in self.largest_loads] for key in keys}

    def _windows(self) -> list[list[int]]:
        """Each window lies in its own part of the day, so that none touches the next."""
        rng, hours = self.rng, self.outline.hours
        count = rng.randint(1, 3) if "several-windows" in self.rules else 1
        first, part = DAWN + 0.1 * hours, 0.8 * hours / count
        windows = []
        for number in range(count):
            width = min(0.9, self.narrowest * rng.uniform(1, 3)) * part
            opens = first + number * part + rng.uniform(0, 0.95 * part - width)
            windows.append([round(opens), round(opens + width)])
        return windows
