"""What the runs on the families of benchmarks gave: a file of one JSON object a line, and the tables drawn from it."""

from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import fmean
from typing import Any

from result_lines import append_line, read_lines

VERSION = 1
SOLVERS = ("caravan", "pyvrp")
TIE = 1e-5  # gaps that differ by less, in percent, are the same plan summed in another order


@dataclass(frozen=True)
class Run:
    solver: str
    family: str
    instance: str
    cores: int
    seconds: float
    seed: int


@dataclass(frozen=True)
class Result:
    run: Run
    cost: float | None  # None if the solver gave no plan that passed the checker
    gap: float | None  # above the best known, in percent
    wall: float
    extra: int | None = None  # vehicles above the best known, where the fewest come first

    def outcome(self) -> str:
        if self.gap is None:
            return "no plan"
        return f"{self.gap:.2f}%" + (f" with {self.extra:+} vehicles" if self.extra else "")

    def beats(self, other: "Result") -> bool:
        if self.gap is None or other.gap is None:
            return self.gap is not None
        return (self.extra or 0, self.gap) < (other.extra or 0, other.gap - TIE)


@dataclass(frozen=True)
class Benchmark:
    family: str
    name: str
    file: Path
    best_known: float  # in the checker's units
    vehicles: int = 0  # of the best known plan, where the fewest come first

    def best_of(self, run: Run, scores: list[tuple[int, float]], wall: float) -> Result:
        """The result of a run whose plans have so many vehicles and such costs."""
        if not scores:
            return Result(run, None, None, wall)
        vehicles, cost = min(scores, key=lambda score: score if self.vehicles else score[1:])
        extra = vehicles - self.vehicles if self.vehicles else None
        return Result(run, cost, 100 * (cost / self.best_known - 1), wall, extra)


def load(path: Path) -> dict[Run, Result]:
    """A later line replaces an earlier one of the same run."""
    results = read_lines(path, VERSION, _parse)
    return {result.run: result for result in results}


def _parse(row: dict[str, Any]) -> Result:
    return Result(Run(**row["run"]), row["cost"], row["gap"], row["wall"], row.get("extra"))


def append(path: Path, result: Result) -> None:
    append_line(path, VERSION, asdict(result))


def report(results: list[Result]) -> str:
    """A Markdown table by family, and the instances on which PyVRP wins."""
    lines = ["| Family | Plans | Caravan's gap | PyVRP's gap | Ratio |", "|---|--:|--:|--:|--:|"]
    for family in dict.fromkeys(result.run.family for result in results):
        lines.append(_row(family, [result for result in results if result.run.family == family]))
    if ranked := {result.run.family: None for result in results if result.extra is not None}:
        lines += ["", *(_fleets(family, [r for r in results if r.run.family == family]) for family in ranked)]
    wins = [
        f"- {ours.run.family} {ours.run.instance}, seed {ours.run.seed}: {theirs.outcome()} against {ours.outcome()}"
        for ours, theirs in _pairs(results)
        if theirs.beats(ours)
    ]
    return "\n".join([*lines, "", "PyVRP wins:", *wins] if wins else lines)


def _pairs(results: list[Result]) -> list[tuple[Result, Result]]:
    ours, theirs = (
        {(r.run.family, r.run.instance, r.run.seed): r for r in results if r.run.solver == solver} for solver in SOLVERS
    )
    return [(result, theirs[key]) for key, result in ours.items() if key in theirs]


def _planned(results: list[Result]) -> list[list[Result]]:
    """Each solver's results that have a plan. Where both ran, those of the runs in which both have one."""
    if len({result.run.solver for result in results}) == 1:
        return [[r for r in results if r.run.solver == solver and r.gap is not None] for solver in SOLVERS]
    both = [pair for pair in _pairs(results) if None not in (pair[0].gap, pair[1].gap)]
    return [[pair[side] for pair in both] for side in (0, 1)]


def _fleets(family: str, results: list[Result]) -> str:
    ours, theirs = _planned(results)
    sums = [f"{name} {sum(r.extra or 0 for r in own)}" for name, own in (("Caravan", ours), ("PyVRP", theirs)) if own]
    text = f"{family}, vehicles above the best known: {', '.join(sums)}."
    if ours and theirs:
        same = sum(a.extra == b.extra for a, b in zip(ours, theirs, strict=True))
        text += f" The gaps are of the {same} of {len(ours)} runs in which both have as many."
    return text


def _row(family: str, results: list[Result]) -> str:
    """Where both solvers ran, the means are of the runs in which both have a plan, and neither a better fleet."""
    by_solver = [[result for result in results if result.run.solver == solver] for solver in SOLVERS]
    plans = ", ".join(f"{sum(r.gap is not None for r in own)} of {len(own)}" for own in by_solver if own)
    if all(by_solver := _planned(results)):
        alike = [pair for pair in zip(*by_solver, strict=True) if pair[0].extra == pair[1].extra]
        by_solver = [[pair[side] for pair in alike] for side in (0, 1)]
    gaps = ([result.gap for result in own if result.gap is not None] for own in by_solver)
    ours, theirs = (fmean(own) if own else None for own in gaps)
    ratio = f"{ours / theirs:.2f}" if ours is not None and theirs is not None and theirs > TIE else "-"
    means = " | ".join("-" if mean is None else f"{mean:.2f}%" for mean in (ours, theirs))
    return f"| {family} | {plans} | {means} | {ratio} |"
