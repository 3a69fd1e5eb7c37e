"""Random requests for plan mode: routes that break VROOM's rules, some of them with forced times."""

from random import Random

from random_outline import DAWN
from random_request import Json, draw_request

VEHICLES = 3


def draw_steps(seed: int) -> Json:
    """Give the first vehicles of a random day some of its tasks each."""
    outline, request = draw_request(seed)
    rng = Random(-seed)
    bundles = [[_step("job", job)] for job in request["jobs"]]
    bundles += [[_step(end, pair[end]) for end in ("pickup", "delivery")] for pair in request.get("shipments", [])]
    rng.shuffle(bundles)
    request["vehicles"] = request["vehicles"][:VEHICLES]
    for vehicle in request["vehicles"]:
        steps = [step for _ in range(rng.randint(1, 9)) for step in bundles.pop()]
        steps += [_step("break", pause) for pause in vehicle.get("breaks", [])]
        vehicle["steps"] = _spoil(rng, steps, outline.hours)
    return request


def _step(kind: str, task: Json) -> Json:
    return {"type": kind, "id": task["id"], "opens": task.get("time_windows", [[None]])[0][0]}


def _spoil(rng: Random, steps: list[Json], hours: int) -> list[Json]:
    """Put the steps roughly in the order of their windows, leave out a few, and force the time of a few."""
    blur = rng.choice((0, 0.2, 2)) * hours
    steps.sort(key=lambda step: (step.pop("opens") or DAWN + rng.uniform(0, hours)) + rng.uniform(0, blur))
    steps = [{"type": "start"}, steps[0], *(step for step in steps[1:] if rng.random() < 0.9), {"type": "end"}]
    for number, step in enumerate(steps):
        if rng.random() < 0.04:
            key = rng.choice(("service_at", "service_after", "service_before"))
            step[key] = round(DAWN + hours * (number / len(steps) + rng.uniform(-0.1, 0.1)))
    return steps
