"""Measure what more time, more threads and guidance are worth, print a table, and draw two charts.

The objective is distance, and each instance has its best-known plan beside it. Every plan is rechecked by
`caravan check`. Runs that the results file already holds are not made again.
"""

import argparse
import json
import os
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from compare import Referee, find_instances
from results import Run, Score
from scaling_trials import Gaps, Trial, table, trials


def rounding_of(instance: Path) -> str | None:
    """The best-known plans of instances with windows follow the rules of the DIMACS challenge."""
    return "dimacs" if "TIME_WINDOW_SECTION" in instance.read_text(encoding="latin-1") else None


def unguided_config(folder: Path) -> Path:
    preset = Path(__file__).parents[2] / "configs" / "default.yaml"
    text = preset.read_text()
    if text.count("\nguidance:\n") != 1:
        raise SystemExit(f"{preset} has no key guidance to switch off")
    config = folder / "unguided.yaml"
    config.write_text(text.replace("\nguidance:\n", "\nguidance:\n  enabled: false\n"))
    return config


def run_caravan(referee: Referee, trial: Trial, instance: Path, seed: int, folder: Path) -> Score | None:
    plan = folder / "plan.sol"
    command = [str(referee.caravan), "solve", str(instance), "--quiet", "--objective=distance", f"--output={plan}"]
    command += [f"--seed={seed}", f"--threads={trial.threads}"]
    command += [f"--iterations={trial.steps}" if trial.steps else f"--time={trial.seconds}s"]
    command += [f"--round={referee.rounding}"] if referee.rounding else []
    command += [] if trial.guided else [f"--config={unguided_config(folder)}"]
    # With fewer processors than threads, Go would let some threads do the turns of the others.
    environment = {**os.environ, "GOMAXPROCS": str(max(2, trial.threads))}
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment) as process:
        try:
            process.wait(trial.interrupt or None)
        except subprocess.TimeoutExpired:
            process.send_signal(signal.SIGINT)
    return referee.check(instance, plan)


def measure(caravan: Path, trial: Trial, instance: Path, seed: int) -> float:
    """Return the gap, in per cent."""
    referee = Referee(caravan, rounding_of(instance))
    if trial.solver == "caravan":
        with tempfile.TemporaryDirectory() as folder:
            score = run_caravan(referee, trial, instance, seed, Path(folder))
    else:
        run = Run(trial.solver, instance.stem, "distance", referee.rounding, trial.threads, trial.seconds, seed)
        score = referee.make(run, instance).score
    best = referee.check(instance, instance.with_suffix(".sol"))
    if score is None or best is None:
        raise SystemExit(f"{instance}: {trial.label()} gave no plan, or the best-known one is missing")
    return 100 * (score.distance / best.distance - 1)


def load(path: Path) -> dict[tuple[str, str, int], float]:
    lines = path.read_text().splitlines() if path.exists() else []
    return {(label, name, seed): gap for label, name, seed, gap in map(json.loads, lines)}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", type=Path, nargs="+", metavar="PATH", help="an instance, or a folder of them")
    parser.add_argument("--caravan", type=Path, default=Path("bin/caravan"), help="the program (%(default)s)")
    parser.add_argument(
        "--effort", type=int, default=256, help="seconds for each row and instance, in 1 to 4 seeds (%(default)s)"
    )
    parser.add_argument("--results", type=Path, default=Path("scaling.jsonl"), help="where runs are kept (%(default)s)")
    parser.add_argument("--chart", type=Path, metavar="SVG", help="draw the gap against time and against threads")
    return parser.parse_args()


def main() -> None:
    args = parse_arguments()
    instances, done = find_instances(args.paths), load(args.results)
    gaps: Gaps = {}
    for trial in trials():
        for seed in range(1, trial.seeds(args.effort) + 1):
            for name, instance in instances.items():
                if (key := (trial.label(), name, seed)) not in done:
                    done[key] = measure(args.caravan.absolute(), trial, instance, seed)
                    with args.results.open("a") as file:
                        print(json.dumps([*key, done[key]]), file=file)
                    print(f"{trial.label()}: {name}, seed {seed}: {done[key]:.2f}%", file=sys.stderr)
            gaps.setdefault(trial, []).append([done[trial.label(), name, seed] for name in instances])
    print(table(gaps))
    if args.chart:
        import scaling_chart  # here, so that the table alone needs no matplotlib

        scaling_chart.draw(gaps, args.chart)


if __name__ == "__main__":
    main()
