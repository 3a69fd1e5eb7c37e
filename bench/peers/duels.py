"""Caravan against VROOM on one day, by VROOM's objective, and the figures of many such days."""

from collections.abc import Iterable
from dataclasses import dataclass
from statistics import fmean, median


@dataclass(frozen=True)
class Score:
    priority: int
    unassigned: int
    cost: float

    def served(self) -> tuple[int, int]:
        return self.priority, -self.unassigned

    def __str__(self) -> str:
        return f"priority {self.priority}, {self.unassigned} left out, cost {self.cost:.0f}"


@dataclass(frozen=True)
class Answer:
    verdict: Score | str  # a string says why there is no valid answer
    seconds: float

    def __str__(self) -> str:
        verdict = self.verdict if isinstance(self.verdict, Score) else f"INVALID ({self.verdict})"
        return f"{verdict}, {self.seconds:.2f} s"


@dataclass(frozen=True)
class Duel:
    day: str
    rules: str
    vroom: Answer
    caravan: Answer

    def loss(self) -> str | None:
        """What Caravan is behind by, if it is."""
        ours, theirs = self.caravan.verdict, self.vroom.verdict
        if isinstance(ours, str):
            return "no valid answer"
        if isinstance(theirs, str) or ours.served() > theirs.served():
            return None
        if ours.priority < theirs.priority:
            return f"priority, by {theirs.priority - ours.priority}"
        if ours.unassigned > theirs.unassigned:
            return f"tasks, by {ours.unassigned - theirs.unassigned}"
        return f"cost, by {100 * (ours.cost / theirs.cost - 1):.2f}%" if ours.cost > theirs.cost else None

    def serves_more(self) -> bool:
        ours, theirs = self.caravan.verdict, self.vroom.verdict
        return isinstance(ours, Score) and isinstance(theirs, Score) and ours.served() > theirs.served()

    def saving(self) -> float | None:
        """In percent of VROOM's cost, where both serve as much."""
        ours, theirs = self.caravan.verdict, self.vroom.verdict
        if isinstance(ours, str) or isinstance(theirs, str) or ours.served() != theirs.served() or not theirs.cost:
            return None
        return 100 * (1 - ours.cost / theirs.cost)

    def overrun(self) -> float:
        return self.caravan.seconds - self.vroom.seconds

    def __str__(self) -> str:
        if loss := self.loss():
            outcome = f"BEHIND: {loss}"
        elif (saving := self.saving()) is not None:
            outcome = f"saves {saving:.2f}%"
        else:
            outcome = "serves more" if self.serves_more() else "not compared"
        return f"{self.day} | VROOM {self.vroom} | Caravan {self.caravan} | {outcome}"


def summary(duels: list[Duel]) -> str:
    lost = [duel for duel in duels if duel.loss()]
    savings = [saving for duel in duels if (saving := duel.saving()) is not None]
    late = [duel for duel in duels if duel.overrun() > 0]
    shares = [duel.caravan.seconds / duel.vroom.seconds for duel in duels]
    rows = {
        "Days": str(len(duels)),
        "Behind VROOM": str(len(lost)),
        "Serving more": str(sum(duel.serves_more() for duel in duels)),
        "Serving as much": str(len(savings)),
        "Mean saving on those": f"{fmean(savings):.2f}% (median {median(savings):.2f}%)" if savings else "-",
        "Invalid answers of Caravan's": str(_invalid(duel.caravan for duel in duels)),
        "Invalid answers of VROOM's": str(_invalid(duel.vroom for duel in duels)),
        "Time, as a share of VROOM's": f"median {median(shares):.2f}, at most {max(shares):.2f}",
        "Days over VROOM's time": f"{len(late)}, by at most {max(map(Duel.overrun, late)):.3f} s" if late else "0",
    }
    lines = ["| Figure | Value |", "|---|--:|", *(f"| {name} | {value} |" for name, value in rows.items())]
    if lost:
        lines += ["", "VROOM wins:", *(f"- {duel.day}: {duel.loss()}; {duel.rules}" for duel in lost)]
    return "\n".join(lines)


def _invalid(answers: Iterable[Answer]) -> int:
    return sum(isinstance(answer.verdict, str) for answer in answers)
