"""The keyword arguments, which are the command's flags with underscores for dashes."""

import datetime as dt
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Literal, TypeAlias, TypedDict

from caravan._cells import Cells
from caravan._plan import Plan
from caravan._tables import FilePath, Matrix, Table

Duration: TypeAlias = float | str | dt.timedelta


class DayOptions(TypedDict, total=False):
    """What describes a day. None is the same as leaving an option out."""

    capacity: float | None
    vehicles: int | None
    objective: Literal["fleet", "distance", "cost"] | None
    round: Literal["exact", "dimacs", "nearest", "thousandths"] | None
    speed: float | None
    depot: str | int | tuple[float, float] | None
    column: Mapping[str, str | Iterable[str]] | Iterable[str] | None
    fair: Mapping[str, float] | Iterable[str] | None
    use_all: bool | None
    backhauls: bool | Literal["after-deliveries", "never-alone", "mixed"] | None
    durations: Matrix | Mapping[str, Matrix] | None
    distances: Matrix | Mapping[str, Matrix] | None
    osrm: str | Mapping[str, str] | Iterable[str] | None
    valhalla: str | Mapping[str, str] | Iterable[str] | None
    geocode: str | None
    geocode_rate: float | None
    cache: FilePath | None


class SolveOptions(DayOptions, total=False):
    """What describes a day and its search. A duration is seconds, a timedelta, or text such as "2m"."""

    time: Duration | None
    stall: Duration | None
    iterations: int | None
    threads: int | None
    seed: int | None
    config: FilePath | None
    start: Plan | Table | None
    now: str | float | dt.time | dt.datetime | None
    broken_down: Iterable[str | int] | None
    handover_cost: float | None


def flags(name: str, value: object, cells: Cells) -> Iterator[tuple[str, str]]:
    """Yields an option as flags, without their first dashes, and their values."""
    flag = name.replace("_", "-")
    match value:
        case dt.timedelta() if name != "now":
            yield flag, f"{value.total_seconds():f}"
        case os.PathLike():
            yield flag, os.fspath(value)
        case Mapping():
            for key, inner in value.items():
                yield from ((flag, f"{key}={text}") for _, text in flags(name, inner, cells))
        case Iterable() if not isinstance(value, str) and name == "depot":
            yield flag, ", ".join(map(cells.text, value))
        case Iterable() if not isinstance(value, str):
            for item in value:
                yield from flags(name, item, cells)
        case _ if name == "backhauls":
            text = cells.text(value)
            yield flag, {"yes": "after-deliveries", "no": "mixed"}.get(text, text)
        case _ if name == "use_all":
            text = cells.text(value)
            yield flag, {"yes": "true", "no": "false"}.get(text, text)
        case _:
            yield flag, cells.text(value)
