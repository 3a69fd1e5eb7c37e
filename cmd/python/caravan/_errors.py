"""What is raised, and what is warned of."""

import inspect
import warnings
from collections.abc import Hashable, Sequence
from dataclasses import dataclass


class CaravanError(Exception):
    """Something failed, such as the program, the disk or a server of roads."""


@dataclass(frozen=True)
class Fault:
    """One thing that is wrong with the input."""

    source: str
    """A file's path, or the argument that held the rows, such as `stops`. It is empty for an option."""
    row: Hashable | None
    """The line of a file, the index in a list or the label in a frame; None for the source as a whole."""
    cause: str


class InputError(CaravanError, ValueError):
    """The stops, the fleet, a table of travel, a plan or an option is wrong."""

    def __init__(self, message: str, faults: Sequence[Fault] = ()) -> None:
        super().__init__(message)
        self.faults = tuple(faults) or (Fault("", None, message),)


class ServerError(CaravanError):
    """A server refused, failed or could not be reached. `status` is that of HTTP, if there was an answer."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class CaravanWarning(UserWarning):
    """Something was ignored, guessed or cut short."""


def warn(text: str) -> None:
    """Warns in the name of the first caller outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, CaravanWarning, stacklevel=level)
