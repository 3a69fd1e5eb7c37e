"""A call's arguments, as the program and the server take them."""

import difflib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Literal

from caravan._cells import Cells
from caravan._options import flags
from caravan._plan import Plan
from caravan._tables import Input, Rows, read_matrix, read_table


@dataclass
class Request:
    command: Literal["solve", "check"]
    parts: dict[str, Input] = field(default_factory=dict)  # by the server's names: stops, durations.PROFILE and so on
    flags: list[tuple[str, str]] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def refuse_unknown(function: str, given: Collection[str], known: Collection[str]) -> None:
    for name in given:
        if name not in known:
            hint = "".join(f"; did you mean {near!r}?" for near in difflib.get_close_matches(name, known, 1))
            raise TypeError(f"{function}() got an unexpected keyword argument {name!r}{hint}")


def make_request(command: Literal["solve", "check"], arguments: Mapping[str, object]) -> Request:
    request, cells = Request(command), Cells()
    for name, value in arguments.items():
        if value is None and name not in ("stops", "plan"):
            continue
        if name in ("start", "plan") and isinstance(value, Plan):
            request.parts[name] = Rows(name, value.to_bytes("json"))
        elif name in ("stops", "fleet", "start", "plan"):
            request.parts[name] = read_table(name, value, cells)
        elif name in ("durations", "distances") and isinstance(value, Mapping):
            for profile, matrix in value.items():
                request.parts[f"{name}.{profile}"] = read_matrix(f"{name}[{profile!r}]", matrix, cells)
        elif name in ("durations", "distances"):
            request.parts[name] = read_matrix(name, value, cells)
        else:
            request.flags += flags(name, value, cells)
    request.doubts = cells.doubts()
    return request
