"""What the runs gave: a file of one JSON object a line, and the figures drawn from it."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import fmean
from typing import Any, NamedTuple

from result_lines import append_line, read_lines

VERSION = 1


class Score(NamedTuple):
    vehicles: int
    distance: float


@dataclass(frozen=True)
class Run:
    """Everything that a result depends on, so that no run stands in for another."""

    solver: str
    instance: str
    objective: str
    rounding: str | None
    cores: int
    seconds: float
    seed: int


@dataclass(frozen=True)
class Result:
    run: Run
    score: Score | None  # None if the solver gave no plan that passed the check
    wall: float  # seconds from starting the process to its end


def load(path: Path) -> dict[Run, Result]:
    results = read_lines(path, VERSION, _parse)
    return {result.run: result for result in results}


def _parse(row: dict[str, Any]) -> Result:
    return Result(Run(**row["run"]), Score(*row["score"]) if row["score"] else None, row["wall"])


def append(path: Path, result: Result) -> None:
    append_line(path, VERSION, asdict(result))


@dataclass(frozen=True)
class Standing:
    """How one solver did with one time limit. Plans are keyed by instance and seed."""

    solver: str
    seconds: float
    runs: int
    wall: float
    plans: dict[tuple[str, int], Score]
    best_known: dict[str, Score]
    fewest_vehicles: bool

    def vehicles(self) -> float:
        """The vehicles of all plans, for each seed."""
        return self._per_seed(score.vehicles for score in self.plans.values())

    def extra_vehicles(self) -> float:
        return self._per_seed(self.plans[key].vehicles - self.best_known[key[0]].vehicles for key in self._known())

    def gaps(self) -> dict[tuple[str, int], float]:
        """Distance above the best known, in percent. With vehicles first, only equal fleets compare."""
        pairs = ((key, self.plans[key], self.best_known[key[0]]) for key in self._known())
        return {
            key: 100 * (plan.distance / best.distance - 1)
            for key, plan, best in pairs
            if best.distance > 0 and (plan.vehicles == best.vehicles or not self.fewest_vehicles)
        }

    def _known(self) -> list[tuple[str, int]]:
        return [key for key in self.plans if key[0] in self.best_known]

    def _per_seed(self, values: Iterable[int]) -> float:
        return sum(values) / max(1, len({seed for _, seed in self.plans}))


def standings(results: Iterable[Result], best_known: dict[str, Score]) -> list[Standing]:
    """Group results by time limit and solver, the shortest time first."""
    groups: dict[tuple[float, str], list[Result]] = {}
    for result in results:
        groups.setdefault((result.run.seconds, result.run.solver), []).append(result)
    return [
        Standing(
            solver=solver,
            seconds=seconds,
            runs=len(group),
            wall=fmean(result.wall for result in group),
            plans={(result.run.instance, result.run.seed): result.score for result in group if result.score},
            best_known=best_known,
            fewest_vehicles=group[0].run.objective == "fleet",
        )
        for (seconds, solver), group in sorted(groups.items())
    ]


def table(rows: list[Standing]) -> str:
    """A Markdown table. Its last column compares a peer with Caravan on the runs in which both have a gap."""
    ours = {row.seconds: row.gaps() for row in rows if row.solver == "caravan"}
    lines = [
        "| Time | Solver | Took | Plans | Vehicles | Extra vehicles | Gap (plans) | Gap against Caravan's (plans) |",
        "|--:|---|--:|--:|--:|--:|--:|--:|",
    ]
    for row in rows:
        gaps = row.gaps()
        cells = [
            f"{row.seconds:g} s",
            row.solver,
            f"{row.wall:.1f} s",
            f"{len(row.plans)} of {row.runs}",
            f"{row.vehicles():g}",
            f"{row.extra_vehicles():+g}" if row.fewest_vehicles and row.best_known else "-",
            f"{fmean(gaps.values()):.2f}% ({len(gaps)})" if gaps else "-",
            "-" if row.solver == "caravan" else _head_to_head(gaps, ours.get(row.seconds, {})),
        ]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


def _head_to_head(theirs: dict[tuple[str, int], float], ours: dict[tuple[str, int], float]) -> str:
    both = theirs.keys() & ours.keys()
    if not both:
        return "-"
    return f"{fmean(theirs[key] for key in both):.2f}% against {fmean(ours[key] for key in both):.2f}% ({len(both)})"
