"""The subjects and messages that a searcher needs.

A key that is absent has its zero value, and one that is unknown is skipped. Durations are whole nanoseconds.
"""

import re
from dataclasses import MISSING, Field, dataclass, field, fields
from typing import Any, Self

import msgpack

PREFIX = "caravan.v1"
DISCOVER = f"{PREFIX}.discover"  # only runs of plain days answer here, and this actor knows no other rules
SECOND = 1_000_000_000

Routes = list[list[int]]
Arcs = list[list[int]]  # each a pair [from, to]


@dataclass(kw_only=True)
class Message:
    """A msgpack map whose keys are the fields. Those with a default are left out when they have it."""

    def pack(self) -> bytes:
        values = {f.name: getattr(self, f.name) for f in fields(self) if getattr(self, f.name) != _default(f)}
        return msgpack.packb(values)

    @classmethod
    def unpack(cls, data: bytes) -> Self:
        """Read a message, or raise ValueError."""
        values = msgpack.unpackb(data)
        if not isinstance(values, dict):
            raise ValueError("the message is not a msgpack map")
        if "piece" in values:
            raise ValueError("this actor cannot join a message's pieces; raise the server's max_payload")
        try:
            return cls(**{f.name: values[f.name] for f in fields(cls) if f.name in values})
        except TypeError as error:
            raise ValueError(f"the message is no {cls.__name__}") from error


def _default(f: Field[Any]) -> object:
    return f.default if f.default_factory is MISSING else f.default_factory()


@dataclass(kw_only=True)
class Announcement(Message):
    """A run that may be joined, with the length and the SHA-256 of its packed instance."""

    run: str
    size: int
    digest: str

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[A-Za-z0-9_-]{1,64}", self.run):
            raise ValueError("the id of a run must be fit for a subject")

    def subject(self, last: str) -> str:
        return f"{PREFIX}.{self.run}.{last}"


@dataclass(kw_only=True)
class Fetch(Message):
    offset: int


@dataclass(kw_only=True)
class Chunk(Message):
    data: bytes = b""


@dataclass(kw_only=True)
class Request(Message):
    actor: str
    method: str
    seq: int = 0
    start: str
    duration: int
    obey: bool = False
    mate: bool = False


@dataclass(kw_only=True)
class Reply(Message):
    """A turn to search in, or turn 0 if there is nothing to do now."""

    turn: int = 0
    done: bool = False
    duration: int = 0
    routes: Routes = field(default_factory=list)
    fixed: Arcs = field(default_factory=list)
    prohibited: Arcs = field(default_factory=list)


@dataclass(kw_only=True)
class Offer(Message):
    actor: str
    method: str
    turn: int = 0
    part: bool = False
    routes: Routes = field(default_factory=list)
    vehicles: int
    distance: float


@dataclass(kw_only=True)
class Report(Message):
    actor: str
    turn: int
    given_up: Arcs = field(default_factory=list)
    current: Routes = field(default_factory=list)


@dataclass(kw_only=True)
class Event(Message):
    """News of a run, of which a searcher needs only the last."""

    status: dict[str, Any] = field(default_factory=dict)

    def is_last(self) -> bool:
        return isinstance(self.status, dict) and bool(self.status.get("done"))
