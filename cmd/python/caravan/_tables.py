"""Turns the caller's paths, rows and matrices into the files that the program reads."""

import csv
import io
import os
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Protocol, TypeAlias

from caravan._cells import Cells, number
from caravan._errors import Fault, InputError


class ArrayLike(Protocol):
    """A frame of pandas, or an array of NumPy."""

    def __array__(self) -> Any: ...  # noqa: ANN401


FilePath: TypeAlias = str | os.PathLike[str]
Table: TypeAlias = FilePath | Iterable[Mapping[str, object]] | ArrayLike
Matrix: TypeAlias = FilePath | Sequence[Sequence[object]] | ArrayLike


@dataclass(frozen=True)
class File:
    """An input that the caller gave as a path."""

    path: str

    def read(self) -> bytes:
        try:
            return Path(self.path).read_bytes()
        except OSError as error:
            cause = error.strerror or str(error)
            raise InputError(f"{self.path}: {cause}", [Fault(self.path, None, cause)]) from error


@dataclass(frozen=True)
class Rows:
    """An input that the caller had in memory, as a file's content."""

    name: str
    content: bytes
    labels: Mapping[int, Hashable] = field(default_factory=dict)  # the caller's name for the row on each line
    indexer: str = ""  # ".loc" for a frame

    def read(self) -> bytes:
        return self.content

    def place(self, line: int) -> str:
        """Returns the expression that gives a line's row, as stops[3]."""
        return f"{self.name}{self.indexer}[{self.labels[line]!r}]" if line in self.labels else self.name


Input: TypeAlias = File | Rows


def read_table(name: str, table: Any, cells: Cells) -> Input:  # noqa: ANN401
    if isinstance(table, str | os.PathLike):
        return _file(table)
    if _is_frame(table):
        headings, columns = _frame_columns(table)
        labels, rows = table.index.tolist(), list(zip(*columns, strict=True))
    else:
        records = _records(name, table)
        keys = list(dict.fromkeys(key for record in records for key in record))
        headings, labels = [cells.text(key) for key in keys], list(range(len(records)))
        rows = [tuple(record.get(key) for key in keys) for record in records]
    if not rows:
        raise InputError(f"{name}: there are no rows", [Fault(name, None, "there are no rows")])
    texts = ([cells.text(value, heading) for value, heading in zip(row, headings, strict=True)] for row in rows)
    return _write(name, headings, zip(labels, texts, strict=True), ".loc" if _is_frame(table) else "")


def read_matrix(name: str, matrix: Any, cells: Cells) -> Input:  # noqa: ANN401
    """A frame with labels is matched to the stops by id, and any other matrix by the order of their rows."""
    if isinstance(matrix, str | os.PathLike):
        return _file(matrix)
    if _is_frame(matrix) and not (_is_unlabelled(matrix.index) and _is_unlabelled(matrix.columns)):
        header = ["", *map(cells.text, matrix.columns)]
        labels, values, indexer = matrix.index.tolist(), matrix.to_numpy(), ".loc"
        sides = list(map(cells.text, labels))
    else:
        values, indexer = (matrix.to_numpy(), ".loc") if _is_frame(matrix) else (_plain(matrix), "")
        labels = list(range(_side(name, values)))
        sides = [str(label + 1) for label in labels]
        header = ["row order", *sides]
    texts = ([side, *_legs(row, cells)] for side, row in zip(sides, values, strict=True))
    return _write(name, header, zip(labels, texts, strict=True), indexer)


def _file(path: FilePath) -> File:
    text = os.fspath(path)
    if not text:
        raise InputError("a path is empty")
    return File(f"./{text}" if text.startswith("-") else text)


def _is_frame(table: object) -> bool:
    return hasattr(table, "iloc") and hasattr(table, "columns")


def _is_unlabelled(axis: Any) -> bool:  # noqa: ANN401
    return type(axis).__name__ == "RangeIndex" and axis.name is None and list(axis) == list(range(len(axis)))


def _frame_columns(frame: Any) -> tuple[list[str], list[Iterable[object]]]:  # noqa: ANN401
    """A named index is a column like any other. A nameless one of text gives the ids, unless a column does."""
    headings = [str(heading) for heading in frame.columns]
    columns = [frame.iloc[:, i].array for i in range(len(headings))]
    is_text = frame.index.inferred_type == "string"
    for level, name in enumerate(frame.index.names):
        heading = "id" if name is None and is_text else name
        if heading is not None and str(heading).lower() not in map(str.lower, headings):
            headings.insert(0, str(heading))
            columns.insert(0, frame.index.get_level_values(level))
    return headings, columns


def _records(name: str, table: object) -> list[Mapping[object, object]]:
    if isinstance(table, Mapping | bytes) or not isinstance(table, Iterable):
        raise TypeError(f"{name} must be a path, a list of dicts or a pandas frame, not {type(table).__name__}")
    records = list(table)
    for i, record in enumerate(records):
        if not isinstance(record, Mapping):
            raise TypeError(f"{name}[{i}] must be a dict, not {type(record).__name__}")
    return records


def _plain(matrix: Any) -> Any:  # noqa: ANN401
    """Other arrays, such as masked ones and numpy.matrix, do not give their cells by plain iteration."""
    return matrix.tolist() if hasattr(matrix, "tolist") and type(matrix).__name__ != "ndarray" else matrix


def _side(name: str, matrix: Any) -> int:  # noqa: ANN401
    try:
        side, widths = len(matrix), [len(row) for row in matrix]
    except TypeError:
        raise TypeError(f"{name} must be a path, a frame, or a square array or list of lists") from None
    for i, width in enumerate(widths):
        if width != side:
            cause = f"the row has {width} values, but a square of {side} rows needs {side}"
            raise InputError(f"{name}[{i}]: {cause}", [Fault(name, i, cause)])
    return side


def _legs(row: Any, cells: Cells) -> Iterator[str]:  # noqa: ANN401
    """A matrix has millions of cells, so arrays of plain numbers go by a shorter way."""
    kind = row.dtype.kind if type(row).__name__ == "ndarray" else ""
    if kind in ("i", "u"):
        return map(str, row.tolist())
    if kind == "f":
        return ("" if leg != leg else repr(leg) for leg in row.tolist())
    return (number(leg) if type(leg) in (int, float) else cells.text(leg) for leg in row)


def _write(name: str, header: list[str], rows: Iterable[tuple[Hashable, list[str]]], indexer: str) -> Rows:
    content = io.StringIO()
    # A quoted header is never taken for the start of another format.
    csv.writer(content, lineterminator="\n", quoting=csv.QUOTE_ALL).writerow(header)
    writer, labels, line = csv.writer(content, lineterminator="\n"), {}, 2 + "".join(header).count("\n")
    for label, texts in rows:
        writer.writerow(texts)
        labels[line] = label
        line += 1 + "".join(texts).count("\n")
    try:
        return Rows(name, content.getvalue().encode(), labels, indexer)
    except UnicodeEncodeError as error:
        line = 1 + error.object.count("\n", 0, error.start)
        line = max((start for start in labels if start <= line), default=0)
        cause = "it has text that is not Unicode"
        place = Rows(name, b"", labels, indexer).place(line)
        raise InputError(f"{place}: {cause}", [Fault(name, labels.get(line), cause)]) from None
