"""A plan, read from the program's JSON."""

import dataclasses
import html
import os
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, TypeVar, get_args

from caravan._errors import CaravanError, InputError
from caravan._frame import make_frame

if TYPE_CHECKING:
    import pandas

Format: TypeAlias = Literal["csv", "tsv", "xlsx", "html", "geojson", "json", "sol", "vroom"]
_VERSION = 1  # of the JSON plan
_T = TypeVar("_T")


@dataclass(frozen=True, kw_only=True)
class Visit:
    """A customer or a reload. Times are in the day's unit: with a clock, minutes since midnight."""

    id: str
    kind: Literal["pickup", "delivery", "reload"] | None = None  # the first two are the ends of a shipment
    arrival: float
    wait: float
    start: float
    departure: float
    late: float = 0
    load: float  # aboard on leaving, of the first kind
    loads: tuple[float, ...] = ()  # of each kind, if there are several
    distance: float  # so far
    lat: float | None = None
    lon: float | None = None
    x: float | None = None
    y: float | None = None
    extra: Mapping[str, str] = field(default_factory=dict, hash=False)  # the columns that were only notes


@dataclass(frozen=True, kw_only=True)
class Pause:
    """A break or a rest, which comes `after` so many of its route's stops."""

    kind: Literal["break", "rest"]
    id: str | None = None
    after: int
    arrival: float
    start: float
    departure: float


@dataclass(frozen=True, kw_only=True)
class Route:
    """One vehicle's day. Without a fleet, `vehicle` is the route's number, as text."""

    vehicle: str
    type: str | None = None
    start_depot: str | None
    end_depot: str | None
    departure: float
    finish: float
    distance: float
    cost: float
    duty: float
    driving: float
    waiting: float
    lateness: float = 0
    overtime: float = 0
    load: float  # the most aboard, of the first kind
    loads: tuple[float, ...] = ()
    stops: tuple[Visit, ...] = field(repr=False)
    pauses: tuple[Pause, ...] = field(default=(), repr=False)

    @property
    def ids(self) -> list[str]:
        """The ids of the stops, in order."""
        return [stop.id for stop in self.stops]


@dataclass(frozen=True, kw_only=True)
class Unserved:
    """A stop that is left out. It is `optional` if it has a prize, and `proved` if no plan could serve it."""

    id: str
    cause: str
    reason: str
    proved: bool
    optional: bool = False


@dataclass(frozen=True, kw_only=True, repr=False)
class Plan:
    """Routes with their timetables, and the stops that are left out. A notebook shows it as a map."""

    cost: float  # what is paid, and the prizes forgone; where no vehicle has a cost, a unit of distance costs 1
    distance: float
    distance_unit: str | None = None
    vehicles: int
    objective: Literal["fleet", "distance", "cost"]
    clock: bool  # times are minutes since midnight
    loads: tuple[str, ...] = ()  # the names of the kinds of load
    routes: tuple[Route, ...]
    unserved: tuple[Unserved, ...]
    interrupted: bool = field(compare=False)
    warnings: tuple[str, ...] = field(compare=False)
    notes: tuple[str, ...] = field(compare=False)  # what the reader chose, such as the depot
    data: Mapping[str, Any] = field(compare=False)  # the whole JSON plan
    _render: Callable[[str], bytes] = field(compare=False)

    def to_frame(self) -> "pandas.DataFrame":
        """Returns a row for each visit. On a day with a clock, times are timedeltas since midnight."""
        return make_frame(self)

    def to_bytes(self, format: Format) -> bytes:  # noqa: A002
        """Returns the file that the command writes in that format."""
        if format not in get_args(Format):
            raise InputError(f"{format!r} is no format of a plan; use one of {', '.join(get_args(Format))}")
        return self._render(format)

    def save(self, path: str | os.PathLike[str], format: Format | None = None) -> None:  # noqa: A002
        """Writes the plan, by default in the format of the extension. A file is replaced whole or not at all."""
        target = Path(path).resolve()
        content = self.to_bytes(format or _format_of(Path(path).name.lower()))
        draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
        try:
            draft.write_bytes(content)
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        except OSError as error:
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        finally:
            draft.unlink(missing_ok=True)

    def __repr__(self) -> str:
        return (
            f"Plan(vehicles={self.vehicles}, distance={self.distance:.2f}, cost={self.cost:.2f}, "
            f"unserved={len(self.unserved)}{', interrupted=True' * self.interrupted})"
        )

    def _repr_html_(self) -> str:
        # The sandbox keeps the page's scripts and styles from the notebook's. Printing a sheet is a modal.
        page = html.escape(self.to_bytes("html").decode())
        return (
            '<iframe title="The plan" sandbox="allow-scripts allow-modals" '
            f'style="width: 100%; height: 760px; border: 0" srcdoc="{page}"></iframe>'
        )


@dataclass(frozen=True)
class Verdict:
    """What `check` found. It is true if the plan breaks no rule."""

    faults: tuple[str, ...]
    plan: Plan | None  # with fresh times; None if a route has no known vehicle or no road

    @property
    def feasible(self) -> bool:
        return not self.faults

    def __bool__(self) -> bool:
        return self.feasible


def read_plan(data: Mapping[str, Any], **rest: object) -> Plan:
    if data.get("version") != _VERSION:
        raise CaravanError(f"the plan has version {data.get('version')}, and this package reads version {_VERSION}")
    routes = tuple(map(_read_route, data["routes"]))
    unserved = tuple(_fill(Unserved, stop) for stop in data["unserved"])
    return _fill(Plan, data, routes=routes, unserved=unserved, data=data, **rest)


def _read_route(data: Mapping[str, Any]) -> Route:
    return _fill(
        Route,
        data,
        vehicle=str(data["vehicle"]),
        start_depot=data.get("from"),
        end_depot=data.get("to"),
        finish=data["return"],
        stops=tuple(_fill(Visit, stop) for stop in data["stops"] or ()),
        pauses=tuple(_fill(Pause, pause) for pause in data.get("pauses", ())),
    )


def _fill(kind: Callable[..., _T], data: Mapping[str, Any], /, **given: object) -> _T:
    """Makes a dataclass of the keys that it has fields for: a later program may add others."""
    names = (field.name for field in dataclasses.fields(kind))  # type: ignore[arg-type]
    found = {name: tuple(data[name]) if isinstance(data[name], list) else data[name] for name in names if name in data}
    return kind(**found | given)


def _format_of(name: str) -> Any:  # noqa: ANN401
    return "vroom" if name.endswith(".vroom.json") else name.rpartition(".")[2]
