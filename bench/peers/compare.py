"""Run Caravan and its peers on the same instances, cores and wall time, and print a table.

Every plan is rechecked by `caravan check`. Runs that the results file already holds are not made again.
"""

import argparse
import csv
import itertools
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import results
from recipes import RECIPES
from results import Result, Run, Score

SOLVERS = ["caravan", *RECIPES]


@dataclass(frozen=True)
class Referee:
    """Starts solvers, and judges their plans."""

    caravan: Path
    rounding: str | None

    def check(self, instance: Path, plan: Path) -> Score | None:
        """The score of a plan that exists, serves every stop and breaks no rule."""
        if not plan.exists():
            return None
        command = [str(self.caravan), "check", str(instance), str(plan), *self._round_flag()]
        verdict = subprocess.run(command, capture_output=True, text=True, check=False)
        totals = re.search(r"(\d+) vehicles?, distance ([\d.]+)", verdict.stdout)
        if verdict.returncode != 0 or totals is None:
            print(f"{plan.name} fails the check: {verdict.stdout}{verdict.stderr}", file=sys.stderr)
            return None
        return Score(int(totals[1]), float(totals[2]))

    def make(self, run: Run, instance: Path) -> Result:
        """Give the solver all the cores: as threads if it has them, or else as one seed a core."""
        threaded = run.solver == "caravan" or RECIPES[run.solver].threaded
        seeds = [run.seed] if threaded else [(run.seed - 1) * run.cores + i + 1 for i in range(run.cores)]
        with tempfile.TemporaryDirectory() as folder:
            plans = {seed: Path(folder, f"{run.solver}-{seed}.sol") for seed in seeds}
            commands = [self._command(run, instance, seed, plan) for seed, plan in plans.items()]
            wall = run_side_by_side(commands, patience=5 * run.seconds + 60)
            scores = [score for plan in plans.values() if (score := self.check(instance, plan))]
        best = min(scores, key=lambda s: (s.vehicles if run.objective == "fleet" else 0, s.distance), default=None)
        return Result(run, best, round(wall, 2))

    def _command(self, run: Run, instance: Path, seed: int, plan: Path) -> list[str]:
        if run.solver == "caravan":
            head = [str(self.caravan), "solve", "--quiet", f"--time={run.seconds:g}s"]
        else:
            head = [sys.executable, str(Path(__file__).with_name("drive.py")), run.solver, f"--seconds={run.seconds}"]
        flags = [f"--seed={seed}", f"--threads={run.cores}", f"--objective={run.objective}", f"--output={plan}"]
        return [*head, str(instance), *flags, *self._round_flag()]

    def _round_flag(self) -> list[str]:
        return [f"--round={self.rounding}"] if self.rounding else []


def run_side_by_side(commands: list[list[str]], patience: float, endings: tuple[int, ...] = (0, 3)) -> float:
    """Return the seconds that the commands took. One that outlasts our patience is killed, and so gives no plan.

    Any exit code but the endings stops the comparison. 3 is Caravan's for unserved stops, which the check reports.
    """
    began = time.monotonic()
    processes = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for command in commands]
    try:
        for process in processes:
            if process.wait(began + patience - time.monotonic()) not in endings:
                raise SystemExit(f"this command failed: {' '.join(commands[processes.index(process)])}")
    except subprocess.TimeoutExpired:
        print(f"gave up after {patience:g} s", file=sys.stderr)
    finally:
        for process in processes:
            process.kill()
            process.wait()
    return time.monotonic() - began


def find_instances(paths: list[Path]) -> dict[str, Path]:
    files = [file for path in paths for file in (sorted(path.iterdir()) if path.is_dir() else [path])]
    return {file.stem.lower(): file for file in files if file in paths or file.suffix in (".txt", ".vrp")}


def find_best_known(referee: Referee, instances: dict[str, Path], table: Path | None) -> dict[str, Score]:
    """From a CSV table of instance, vehicles and distance, or else from the .sol file beside an instance."""
    rows = csv.DictReader(table.read_text().splitlines() if table else [])
    listed = {row["instance"].lower(): Score(int(row["vehicles"]), float(row["distance"])) for row in rows}
    found = {
        name: listed.get(name) or referee.check(file, file.with_suffix(".sol")) for name, file in instances.items()
    }
    return {name: score for name, score in found.items() if score}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", type=Path, nargs="+", metavar="PATH", help="an instance, or a folder of them")
    parser.add_argument("--caravan", type=Path, default=Path("bin/caravan"), help="the program (%(default)s)")
    parser.add_argument("--solvers", default=",".join(SOLVERS), help="which to run (%(default)s)")
    parser.add_argument("--seconds", default="5,20,60", help="the time limits (%(default)s)")
    parser.add_argument("--seeds", type=int, default=1, help="how often to make each run (%(default)s)")
    parser.add_argument("--cores", type=int, default=2, help="the cores that each solver gets (%(default)s)")
    parser.add_argument("--objective", choices=["fleet", "distance"], default="fleet")
    parser.add_argument("--round", choices=["exact", "dimacs", "nearest"])
    parser.add_argument("--best-known", type=Path, metavar="CSV")
    parser.add_argument("--results", type=Path, default=Path("peers.jsonl"), help="where runs are kept (%(default)s)")
    parser.add_argument("--chart", type=Path, metavar="SVG", help="draw the gap against time")
    args = parser.parse_args()
    if unknown := set(args.solvers.split(",")) - set(SOLVERS):
        parser.error(f"unknown solver {min(unknown)!r}; use some of {', '.join(SOLVERS)}")
    if missing := [path for path in args.paths if not path.exists()]:
        parser.error(f"{missing[0]} does not exist")
    return args


def main() -> None:
    args = parse_arguments()
    referee = Referee(args.caravan.absolute(), args.round)
    instances = find_instances(args.paths)
    best_known = find_best_known(referee, instances, args.best_known)
    solvers = [name for name in args.solvers.split(",") if name == "caravan" or args.objective in RECIPES[name].says]
    limits = [float(seconds) for seconds in args.seconds.split(",")]
    runs = [
        Run(solver, name, args.objective, args.round, args.cores, seconds, seed)
        for seconds, seed, name, solver in itertools.product(limits, range(1, args.seeds + 1), instances, solvers)
    ]

    done = results.load(args.results)
    for number, run in enumerate(runs, 1):
        if run not in done:
            done[run] = referee.make(run, instances[run.instance])
            results.append(args.results, done[run])
            outcome = "{} / {:.2f}".format(*score) if (score := done[run].score) else "no plan"
            print(f"[{number}/{len(runs)}] {run.instance} {run.solver} {run.seconds:g} s: {outcome}", file=sys.stderr)

    rows = results.standings((done[run] for run in runs), best_known)
    print(results.table(rows), end="\n\n")
    for name in (name for name in solvers if name in RECIPES):
        cores = f"{args.cores} threads" if RECIPES[name].threaded else f"the best of {args.cores} runs at once"
        print(f"- {name}: {RECIPES[name].says[args.objective]}; {cores}.")
    if args.chart:
        import chart  # here, so that the table alone needs no matplotlib

        chart.draw(rows, args.chart)


if __name__ == "__main__":
    main()
