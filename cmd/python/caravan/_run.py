"""Follows a run, here or on a server.

A thread of its own reads all that the run says, so that a KeyboardInterrupt, which only the main thread gets, can lose
none of it. The caller's thread shows progress and warnings.
"""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from caravan._errors import warn

_POLL = 0.05  # seconds; on Windows and in some notebooks an interrupt does not end a wait


@dataclass(frozen=True)
class Score:
    """The totals of the best plan so far. On this machine the cost counts penalties in, which a plan's own does not."""

    vehicles: int
    distance: float
    cost: float
    unserved: int


@dataclass(frozen=True)
class Progress:
    """Where a search stands."""

    elapsed: float  # seconds
    share: float  # of the search that has passed, from 0 to 1
    best: Score | None  # None until there is a plan


# What reading an event may raise, if it is not as Caravan writes it.
GARBLED = (ValueError, LookupError, TypeError, AttributeError)


def read_progress(report: Mapping[str, Any]) -> Progress:
    score = report.get("score")
    best = Score(score["vehicles"], score["distance"], score["cost"], score["unserved"]) if score else None
    return Progress(report.get("elapsed", 0), report.get("share", 0), best)


class Run(ABC):
    """One search or check, and what it has said so far."""

    def __init__(self) -> None:
        self.progress: Progress | None = None
        self.warnings: list[str] = []
        self.notes: list[str] = []
        self.faults: list[str] = []
        self.plan: Mapping[str, Any] | None = None
        self.interrupted = False

    @abstractmethod
    def carry_out(self) -> None:
        """Starts the run, and returns once it has ended."""

    @abstractmethod
    def stop(self) -> None:
        """Asks the run to end with its best plan. It may not have started yet."""

    @abstractmethod
    def abandon(self) -> None:
        """Ends the run at once, with no plan."""

    @abstractmethod
    def renderer(self) -> Callable[[str], bytes]:
        """Returns what gives the finished plan in a format."""


class Follower:
    def __init__(self, run: Run, on_progress: Callable[[Progress], object] | None) -> None:
        self._run, self._on_progress = run, on_progress
        self._ended = threading.Event()
        self._error: BaseException | None = None
        self._shown: Progress | None = None
        self._warned = 0

    def follow(self) -> None:
        """Returns once the run has ended. The first interrupt stops it, and is raised only if it has no plan."""
        try:
            threading.Thread(target=self._work, name="caravan", daemon=True).start()
            try:
                self._watch()
            except KeyboardInterrupt:
                self._on_progress = None
                self._run.stop()
                self._watch()
                if self._run.plan is None:
                    raise
                self._run.interrupted = True
        finally:
            if not self._ended.is_set():
                self._run.abandon()
        if self._error:
            raise self._error

    def _work(self) -> None:
        try:
            self._run.carry_out()
        except BaseException as error:
            self._error = error
        finally:
            self._ended.set()

    def _watch(self) -> None:
        ended = False
        while not ended:
            ended = self._ended.wait(_POLL)
            while self._warned < len(self._run.warnings):
                self._warned += 1
                warn(self._run.warnings[self._warned - 1])
            latest = self._run.progress
            if self._on_progress and latest and latest != self._shown:
                self._shown = latest
                self._on_progress(latest)
