"""Lend one core to the Caravan runs on a NATS server. It reads NATS_TOKEN, NATS_USER, NATS_PASSWORD and NATS_CA."""

import argparse
import asyncio
import contextlib
import logging
import os
import secrets
import ssl
import sys
from random import Random

import nats
from nats.aio.client import Client

from .actor import Actor, find_run, log


async def connect(urls: str) -> Client:
    user, password, authority = (os.environ.get(f"NATS_{name}") for name in ("USER", "PASSWORD", "CA"))
    return await nats.connect(
        urls.split(","),
        user=user if password else None,
        password=password,
        token=os.environ.get("NATS_TOKEN") or (None if password else user),
        tls=ssl.create_default_context(cafile=authority) if authority else None,
        max_reconnect_attempts=-1,
        error_cb=warn,
    )


async def warn(error: Exception) -> None:
    log.warning("%s", error)


async def work(urls: str, name: str, once: bool) -> None:
    client = await connect(urls)
    try:
        while True:
            await Actor(client, await find_run(client), name, Random()).take_part()
            if once:
                return
    finally:
        with contextlib.suppress(ConnectionError):  # the server of `solve --listen` leaves with its run
            await client.close()


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m caravan_actor", description=__doc__)
    parser.add_argument("--nats", metavar="URL", default=os.environ.get("NATS_URL"), help="the server, or NATS_URL")
    parser.add_argument("--name", default=f"python-{secrets.token_hex(3)}", help="unique among the actors of a run")
    parser.add_argument("--once", action="store_true", help="leave after one run")
    options = parser.parse_args()
    if not options.nats:
        parser.error("name a server, with --nats or NATS_URL")

    logging.basicConfig(level=logging.INFO, format="%(message)s")
    try:
        with contextlib.suppress(KeyboardInterrupt):
            asyncio.run(work(options.nats, options.name, options.once))
    except (nats.errors.Error, OSError, ValueError) as error:
        sys.exit(f"caravan_actor: {error}")


if __name__ == "__main__":
    main()
