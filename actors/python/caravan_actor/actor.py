"""The conversation with a run: find it, fetch its instance, and take turns until it is over."""

import asyncio
import contextlib
import hashlib
import itertools
import logging
import time
from collections.abc import Iterator
from random import Random

from nats.aio.client import Client
from nats.aio.msg import Msg
from nats.errors import NoRespondersError

from . import wire
from .instance import Instance
from .search import Constraints, Search

METHOD = "python-ruin"
TURN = wire.SECOND // 2
PAUSE = 0.2  # seconds before asking again
PATIENCE = 15.0  # seconds without an answer, after which a run is taken for gone

log = logging.getLogger(__name__)


class RunGoneError(Exception):
    """The run has ended, or no longer answers."""


async def find_run(client: Client) -> wire.Announcement:
    """Wait for a run, and return the first that answers."""
    while True:
        try:
            return wire.Announcement.unpack((await client.request(wire.DISCOVER, b"", timeout=1)).data)
        except (NoRespondersError, TimeoutError):
            await asyncio.sleep(PAUSE)
        except ValueError as error:
            log.warning("a run cannot be joined: %s", error)
            await asyncio.sleep(PATIENCE / 10)


class Actor:
    """One searcher in one run."""

    def __init__(self, client: Client, run: wire.Announcement, name: str, rng: Random) -> None:
        self.client, self.run, self.name, self.rng = client, run, name, rng
        self.offered = 0
        self.over = False

    async def take_part(self) -> None:
        """Search until the run is over."""
        log.info("%s joins run %s", self.name, self.run.run)
        events = await self.client.subscribe(self.run.subject("events"), cb=self._hear)
        try:
            instance = await self._fetch_instance()
            while True:
                await self._take_turn(instance, await self._request_turn())
        except RunGoneError:
            log.info("run %s is over; solutions offered: %d", self.run.run, self.offered)
        await events.unsubscribe()

    async def _hear(self, message: Msg) -> None:
        with contextlib.suppress(ValueError):
            self.over |= wire.Event.unpack(message.data).is_last()

    async def _fetch_instance(self) -> Instance:
        packed = bytearray()
        while chunk := wire.Chunk.unpack(await self._ask("instance", wire.Fetch(offset=len(packed)))).data:
            packed += chunk
            if len(packed) >= self.run.size:
                break
        if hashlib.sha256(packed).hexdigest() != self.run.digest:
            raise ValueError(f"the instance of run {self.run.run} is not the one that it announced")
        return Instance.unpack(bytes(packed))

    async def _request_turn(self) -> wire.Reply:
        request = wire.Request(actor=self.name, method=METHOD, start="draw", duration=TURN, obey=True)
        while True:
            reply = wire.Reply.unpack(await self._ask("in.request", request))
            if reply.done:
                raise RunGoneError
            if reply.turn:
                return reply
            await asyncio.sleep(PAUSE)

    async def _take_turn(self, instance: Instance, reply: wire.Reply) -> None:
        constraints = Constraints(
            fixed=frozenset((a, b) for a, b in reply.fixed),
            prohibited=frozenset((a, b) for a, b in reply.prohibited),
        )
        search = Search(instance, reply.routes, constraints, self.rng)
        # On a thread of its own, so that the connection goes on answering the server.
        await asyncio.to_thread(search.run, _steps_for(reply.duration))
        if search.routes != reply.routes:
            await self._offer(reply.turn, search.routes, instance.length(search.routes))
        given_up = [list(arc) for arc in sorted(search.broken)]
        await self._tell("in.report", wire.Report(actor=self.name, turn=reply.turn, given_up=given_up))

    async def _offer(self, turn: int, routes: wire.Routes, distance: float) -> None:
        offer = wire.Offer(
            actor=self.name, method=METHOD, turn=turn, routes=routes, vehicles=len(routes), distance=distance
        )
        await self._tell("in.offer", offer)
        self.offered += 1

    async def _tell(self, subject: str, message: wire.Message) -> None:
        await self.client.publish(self.run.subject(subject), message.pack())

    async def _ask(self, subject: str, message: wire.Message) -> bytes:
        """Request, and again while the run or a server may only be away for a moment."""
        deadline = time.monotonic() + PATIENCE
        while not self.over and time.monotonic() < deadline:
            try:
                return (await self.client.request(self.run.subject(subject), message.pack(), timeout=2)).data
            except (NoRespondersError, TimeoutError):
                await asyncio.sleep(PAUSE)
        raise RunGoneError


def _steps_for(duration: int) -> Iterator[int]:
    deadline = time.monotonic_ns() + duration
    return itertools.takewhile(lambda _: time.monotonic_ns() < deadline, itertools.count())
