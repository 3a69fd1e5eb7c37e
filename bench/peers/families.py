"""Run Caravan and PyVRP on the benchmarks with further rules, and print their gaps.

Caravan gets a thread on each core, and PyVRP a seed on each, of which the best counts. Every plan is judged by
check_rich.py. Runs that the results file already holds are not made again.
"""

import argparse
import csv
import itertools
import json
import subprocess
import sys
import tempfile
from pathlib import Path

import family_results
from compare import run_side_by_side
from family_results import SOLVERS, Benchmark, Result, Run

FAMILIES = ("hfvrp", "mdvrptw", "sdvrptw", "pcvrptw", "dcvrp", "lilim", "mtvrptwr", "vrpb", "gvrp")


def find_benchmarks(data: Path, names: list[str]) -> list[Benchmark]:
    """Those of best-known.csv that are named, by family or by instance. No names means all."""
    lines = (data / "best-known.csv").read_text().splitlines()
    rows = [row for row in csv.DictReader(lines) if row["family"] in FAMILIES]
    if unknown := set(names) - {row[key] for row in rows for key in ("family", "instance")}:
        raise SystemExit(f"{min(unknown)!r} is neither one of {', '.join(FAMILIES)} nor an instance of theirs")
    return [
        Benchmark(row["family"], row["instance"], data / row["file"], float(row["cost"]), int(row["vehicles"] or 0))
        for row in rows
        if not names or row["family"] in names or row["instance"] in names
    ]


def judge(tools: Path, instance: Path, plan: Path) -> tuple[int, float] | None:
    """The vehicles and the cost of a plan that exists and breaks no rule."""
    command = [sys.executable, str(tools / "check_rich.py"), str(instance), str(plan)]
    verdict = subprocess.run(command, capture_output=True, text=True, check=False)
    if verdict.returncode != 0:
        print(f"{plan.name} fails the check: {(verdict.stdout + verdict.stderr)[:400].strip()}", file=sys.stderr)
        return None
    totals = json.loads(verdict.stdout)
    return int(totals["vehicles"]), float(totals["cost"])


def commands(args: argparse.Namespace, run: Run, instance: Path, folder: Path) -> dict[Path, list[str]]:
    """The commands of a run, each under the plan that it writes."""
    if run.solver == "caravan":
        plan = folder / "caravan.sol"
        flags = ["--quiet", f"--time={run.seconds:g}s", f"--threads={run.cores}", f"--seed={run.seed}"]
        return {plan: [str(args.caravan.absolute()), "solve", str(instance), *flags, f"--output={plan}"]}
    head = [sys.executable, str(args.runner or args.tools / "run_pyvrp.py"), str(instance), str(run.seconds)]
    seeds = ((run.seed - 1) * run.cores + core + 1 for core in range(run.cores))
    plans = {folder / f"pyvrp-{seed}.sol": seed for seed in seeds}
    return {plan: [*head, str(seed), str(plan)] for plan, seed in plans.items()}


def make(args: argparse.Namespace, run: Run, benchmark: Benchmark) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        plans = commands(args, run, benchmark.file, Path(folder))
        # PyVRP's runner exits with 1 after writing a plan that is infeasible, which the checker reports.
        endings = (0, 3) if run.solver == "caravan" else (0, 1)
        wall = run_side_by_side(list(plans.values()), 5 * run.seconds + 60, endings)
        scores = [score for plan in plans if (score := judge(args.tools, benchmark.file, plan)) is not None]
    return benchmark.best_of(run, scores, round(wall, 2))


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help="a family or an instance (all)")
    parser.add_argument("--data", type=Path, default=Path("../shared/data/rich"), help="(%(default)s)")
    parser.add_argument("--tools", type=Path, default=Path("../shared/tools/rich"), help="(%(default)s)")
    parser.add_argument("--runner", type=Path, help="what runs PyVRP (run_pyvrp.py among the tools)")
    parser.add_argument("--caravan", type=Path, default=Path("bin/caravan"), help="the program (%(default)s)")
    parser.add_argument("--only", choices=SOLVERS, help="run one solver; the other's kept runs are still shown")
    parser.add_argument("--again", choices=SOLVERS, help="make this solver's runs even if they are kept")
    parser.add_argument("--seconds", type=float, default=20.0, help="for each run (%(default)s)")
    parser.add_argument("--seeds", type=int, default=1, help="how often to make each run (%(default)s)")
    parser.add_argument("--cores", type=int, default=2, help="the cores that each solver gets (%(default)s)")
    parser.add_argument("--results", type=Path, default=Path("families.jsonl"), help="kept runs (%(default)s)")
    args = parser.parse_args()
    needed = {"caravan": args.caravan, "pyvrp": args.runner or args.tools / "run_pyvrp.py"}
    for path in (args.data, args.tools, *(path for solver, path in needed.items() if args.only in (None, solver))):
        if not path.exists():
            parser.error(f"{path} does not exist")
    return args


def main() -> None:
    args = parse_arguments()
    benchmarks = find_benchmarks(args.data, args.names)
    runs = {
        Run(solver, benchmark.family, benchmark.name, args.cores, args.seconds, seed): benchmark
        for seed, benchmark, solver in itertools.product(range(1, args.seeds + 1), benchmarks, SOLVERS)
    }
    done = family_results.load(args.results)
    due = [run for run in runs if args.only in (None, run.solver) and (run not in done or run.solver == args.again)]
    for number, run in enumerate(due, 1):
        done[run] = make(args, run, runs[run])
        family_results.append(args.results, done[run])
        print(f"[{number}/{len(due)}] {run.family} {run.instance} {run.solver}: {done[run].outcome()}", file=sys.stderr)
    print(family_results.report([done[run] for run in runs if run in done]))


if __name__ == "__main__":
    main()
