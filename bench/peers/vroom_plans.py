"""Compare plan mode with VROOM's on random routes that break rules.

A route is `identical` if every key is. It has the `same violations` if each step has the same causes, and the route as
much earliness plus lateness. It is `less late`, or `as late, elsewhere`, if only its lead times and delays differ.
An outcome in capitals is a fault, and makes the exit code 1.
"""

import argparse
import json
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

import vroom

from random_request import Json
from random_steps import draw_steps
from vroom_days import parse_days

TIMED = ("lead_time", "delay")
FAULTS = ("MORE LATE", "OTHER VIOLATIONS", "ONLY CARAVAN REFUSES")


def ask_vroom(request: Path, *, distances: bool) -> Json | None:
    """None means that the forced times cannot be kept."""
    try:
        solution = vroom.Input.from_json(request).check()
    except vroom._vroom.VroomInputException as error:
        if "Infeasible route" not in str(error):
            raise
        return None
    solution._distances = distances  # pyvroom leaves them out of what it reads from JSON
    return dict(solution.to_dict()["routes"][0])


def ask_caravan(caravan: Path, request: Path) -> Json | None:
    run = subprocess.run(
        [caravan.absolute(), "vroom", "-c", "-i", request], capture_output=True, text=True, check=False
    )
    answer = json.loads(run.stdout)
    if "infeasible route" in answer.get("error", ""):
        return None
    run.check_returncode()
    return dict(answer["routes"][0])


def lateness(route: Json) -> int:
    return sum(violation.get("duration", 0) for violation in route["violations"])


def causes(route: Json, without: tuple[str, ...] = ()) -> list[set[str]]:
    return [{v["cause"] for v in part["violations"]}.difference(without) for part in (route, *route["steps"])]


def compare(ours: Json | None, theirs: Json | None) -> str:
    if ours is None or theirs is None:
        return "both refuse" if ours == theirs else "ONLY CARAVAN REFUSES" if ours is None else "only VROOM refuses"
    for part in (ours, theirs, *ours["steps"], *theirs["steps"]):
        part["violations"].sort(key=lambda violation: violation["cause"])
    if ours == theirs:
        return "identical"
    if lateness(ours) > lateness(theirs):
        return "MORE LATE"
    if causes(ours, TIMED) != causes(theirs, TIMED):
        return "OTHER VIOLATIONS"
    if lateness(ours) < lateness(theirs):
        return "less late"
    return "same violations" if causes(ours) == causes(theirs) else "as late, elsewhere"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=parse_days, default="1-400", help="their seeds, as 3,7,10-20 (%(default)s)")
    parser.add_argument("--caravan", type=Path, default=Path("bin/caravan"), help="the program (%(default)s)")
    args = parser.parse_args()
    outcomes, seen = Counter[str](), Counter[str]()
    with tempfile.TemporaryDirectory() as folder:
        request = Path(folder, "request.json")
        for seed in args.days:
            content = draw_steps(seed)
            for vehicle in content["vehicles"]:  # one at a time, so that a refusal hides no other route
                text = json.dumps(content | {"vehicles": [vehicle]})
                request.write_text(text)
                theirs = ask_vroom(request, distances='"distances"' in text)
                outcome = compare(ask_caravan(args.caravan, request), theirs)
                outcomes[outcome] += 1
                seen.update(causes(theirs)[0] if theirs else ())
                if outcome not in ("identical", "same violations", "both refuse"):
                    print(f"day {seed}, vehicle {vehicle['id']}: {outcome}", flush=True)
    print("\n| Outcome | Routes |\n|---|--:|", *(f"| {name} | {n} |" for name, n in outcomes.most_common()), sep="\n")
    print("\nRoutes by cause:", ", ".join(f"{cause} {count}" for cause, count in seen.most_common()))
    return int(any(outcomes[fault] for fault in FAULTS))


if __name__ == "__main__":
    sys.exit(main())
