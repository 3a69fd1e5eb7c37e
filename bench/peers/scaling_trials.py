"""The runs that show how the search scales, and their table."""

from dataclasses import dataclass
from statistics import fmean

STEPS = 3_200_000
STEPS_A_SECOND = 300_000  # on two cores, roughly; it only sets the number of seeds
MOST_SEEDS = 4


@dataclass(frozen=True)
class Trial:
    """One way to run a solver, for some seconds or some steps."""

    threads: int = 2
    seconds: int = 0
    steps: int = 0
    interrupt: int = 0  # seconds
    guided: bool = True
    solver: str = "caravan"

    def label(self) -> str:
        words = [f"{self.threads} thread" + "s" * (self.threads > 1)]
        words += [f"{self.steps:,} steps" if self.steps else f"{self.seconds} s"]
        words += [f"interrupted at {self.interrupt} s"] if self.interrupt else []
        words += [] if self.guided else ["unguided"]
        return ", ".join(words) if self.solver == "caravan" else f"{self.solver}, {words[1]}"

    def seeds(self, effort: int) -> int:
        if self.solver != "caravan":
            return 1  # which is a seed on each core
        seconds = self.interrupt or self.seconds or self.steps / STEPS_A_SECOND * 2 / min(2, self.threads)
        return min(MOST_SEEDS, max(1, int(effort / seconds)))


Gaps = dict[Trial, list[list[float]]]  # by seed and instance

BY_TIME = [Trial(seconds=seconds) for seconds in (2, 4, 8, 16, 32, 64)]
PEER_BY_TIME = [Trial(seconds=seconds, solver="pyvrp") for seconds in (2, 8, 16)]
BY_THREADS = [Trial(threads, steps=STEPS) for threads in (2, 8, 32)]
HALF_THE_STEPS = Trial(1, steps=STEPS // 2)


def trials() -> list[Trial]:
    pairs = [Trial(seconds=8, guided=False), Trial(seconds=80, interrupt=8), Trial(seconds=5), Trial(1, seconds=10)]
    return [*pairs, HALF_THE_STEPS, *BY_THREADS, *BY_TIME, *PEER_BY_TIME]


def mean_gap(by_seed: list[list[float]]) -> float:
    return fmean(map(fmean, by_seed))


def table(gaps: Gaps) -> str:
    lines = ["| Run | Seeds | Mean gap | Lowest and highest seed |", "|---|---|---|---|"]
    for trial, by_seed in gaps.items():
        means = [fmean(seed) for seed in by_seed]
        spread = f"{min(means):.2f}%, {max(means):.2f}%" if len(means) > 1 else ""
        lines.append(f"| {trial.label()} | {len(means)} | {mean_gap(by_seed):.2f}% | {spread} |")
    return "\n".join(lines)
