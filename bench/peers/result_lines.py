"""Files of results: a line of JSON for each, which states its version."""

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")


def read_lines(path: Path, newest: int, build: Callable[[dict[str, Any]], T]) -> Iterator[T]:
    """What `build` makes of each line. A file that does not exist has none."""
    for number, line in enumerate(path.read_text().splitlines() if path.exists() else [], 1):
        try:
            row = json.loads(line)
            if row["version"] > newest:
                raise SystemExit(f"{path}:{number}: version {row['version']} is newer than {newest}, which this reads")
            result = build(row)
        except (ValueError, KeyError, TypeError) as error:
            raise SystemExit(f"{path}:{number}: this is not a result ({error})") from error
        yield result


def append_line(path: Path, version: int, row: dict[str, Any]) -> None:
    with path.open("a") as file:
        file.write(json.dumps({"version": version, **row}) + "\n")
