"""Run one peer once, and write its plan as a .sol file. With no feasible plan, write nothing."""

import argparse
import importlib
import time
from pathlib import Path

import model
from recipes import RECIPES


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("recipe", choices=RECIPES)
    parser.add_argument("instance", type=Path)
    parser.add_argument("--output", type=Path, required=True)
    parser.add_argument("--seconds", type=float, required=True)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--objective", choices=["fleet", "distance"], default="fleet")
    parser.add_argument("--round", choices=model.SCALES)
    args = parser.parse_args()

    recipe = RECIPES[args.recipe]
    solve = getattr(importlib.import_module(recipe.module), recipe.function)
    instance = model.read(args.instance, args.round)
    # The clock starts here: a peer does not pay for Python's start, nor for our reading of the file.
    job = model.Job(instance, args.objective == "fleet", args.seed, args.threads, time.monotonic() + args.seconds)
    if routes := solve(job):
        lines = (f"Route #{k}: {' '.join(map(str, route))}\n" for k, route in enumerate(routes, 1))
        args.output.write_text("".join(lines))


if __name__ == "__main__":
    main()
