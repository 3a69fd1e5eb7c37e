"""Speaks HTTP to a `caravan serve`, and tries again where that is safe."""

import http.client
import json
import os
import random
import ssl
import threading
import time
import urllib.error
import urllib.parse
import urllib.request
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar

from caravan._errors import InputError, ServerError

BROKEN = (OSError, http.client.HTTPException)
_PASSING = (429, 502, 503, 504)
_T = TypeVar("_T")


@dataclass(frozen=True)
class Server:
    """A `caravan serve`.

    The token is by default $CARAVAN_TOKEN. `ca` is a file with the authority that signed the server's certificate.
    A request that meets a full queue, a restart or a broken connection is made again for `patience` seconds.
    One that gets no byte for `timeout` seconds counts as broken.
    """

    url: str
    token: str | None = field(default=None, repr=False)
    ca: str | os.PathLike[str] | None = None
    patience: float = 60
    timeout: float = 120

    def __post_init__(self) -> None:
        parts = urllib.parse.urlsplit(self.url)
        if parts.scheme not in ("http", "https") or not parts.hostname or "@" in parts.netloc or parts.query:
            raise InputError("a server's URL must be like https://host:3000, with no password or query; give a token")


class RefusalError(ServerError):
    """An answer that is an error. The report is its body."""

    def __init__(self, url: str, answer: urllib.error.HTTPError) -> None:
        self.report = _read_report(answer)
        super().__init__(f"{url} answered {answer.code}: {self.report.get('error', answer.reason)}", answer.code)
        after = answer.headers.get("Retry-After", "")
        self.retry_after = int(after) if after.isdecimal() else 0


class _NoRedirects(urllib.request.HTTPRedirectHandler):
    """A redirect would take the token and the stops to a server that the caller has not named."""

    def redirect_request(self, *_: object, **__: object) -> None:
        return None


class Client:
    def __init__(self, server: Server, on_delay: Callable[[str], object]) -> None:
        self.server, self._on_delay = server, on_delay
        self._token = (os.environ.get("CARAVAN_TOKEN", "") if server.token is None else server.token).strip()
        if not (self._token.isascii() and self._token.isprintable()):
            raise InputError("the token has characters that cannot be sent")
        handlers: list[urllib.request.BaseHandler] = [_NoRedirects()]
        if server.ca:
            try:
                handlers.append(urllib.request.HTTPSHandler(context=ssl.create_default_context(cafile=server.ca)))
            except OSError as error:
                raise InputError(f"{os.fspath(server.ca)}: {error.strerror}") from error
        self._opener = urllib.request.build_opener(*handlers)

    def call(
        self,
        method: str,
        path: str,
        read: Callable[[http.client.HTTPResponse], _T],
        *,
        body: bytes | None = None,
        headers: Mapping[str, str] | None = None,
        give_up: threading.Event | None = None,
    ) -> _T:
        """Makes a request until it is answered, the patience is spent, or give_up is set."""
        request = urllib.request.Request(self.server.url.rstrip("/") + path, body, dict(headers or {}), method=method)
        if self._token:
            request.add_header("Authorization", f"Bearer {self._token}")
        deadline, pause, give_up = None, 0.1, give_up or threading.Event()
        while True:
            try:
                return self._try(request, read)
            except RefusalError as refusal:
                if refusal.status not in _PASSING:
                    raise
                error, wait = ServerError(str(refusal), refusal.status), max(pause, refusal.retry_after)
            except BROKEN as failure:
                error, wait = self._unreachable(failure), pause
            first, deadline = deadline is None, deadline or time.monotonic() + self.server.patience
            if time.monotonic() + wait > deadline:
                raise error
            if first:
                self._on_delay(f"{error}; trying again for up to {self.server.patience:g} s")
            if give_up.wait(wait + random.uniform(0, pause)):
                raise error
            pause = min(2 * pause, 2)

    def _try(self, request: urllib.request.Request, read: Callable[[http.client.HTTPResponse], _T]) -> _T:
        try:
            with self._opener.open(request, timeout=self.server.timeout) as answer:
                return read(answer)
        except urllib.error.HTTPError as answer:
            with answer:
                raise RefusalError(self.server.url, answer) from None
        except (json.JSONDecodeError, UnicodeDecodeError) as error:
            raise ServerError(f"{self.server.url} does not answer as Caravan does: {error}") from None

    def _unreachable(self, failure: Exception) -> ServerError:
        """Returns the error for a failure that may pass, and raises that for any other."""
        cause = failure.reason if isinstance(failure, urllib.error.URLError) else failure
        error = ServerError(f"cannot reach {self.server.url}: {cause}")
        if isinstance(cause, http.client.InvalidURL) or (
            isinstance(cause, ssl.SSLError) and not isinstance(cause, ssl.SSLEOFError)
        ):
            raise error from None
        return error


def read_events(lines: Iterable[bytes]) -> Iterator[tuple[str, Any]]:
    """Yields the name and the JSON data of each whole server-sent event."""
    name, data = "", list[str]()
    for line in lines:
        if not line.endswith(b"\n"):
            return  # it was cut off, perhaps inside a letter
        key, _, value = line.decode().rstrip("\r\n").partition(":")
        if key == "event":
            name = value.strip()
        elif key == "data":
            data.append(value)
        elif not line.strip():
            if data:
                yield name, json.loads("\n".join(data))
            name, data = "", []


def _read_report(answer: urllib.error.HTTPError) -> Mapping[str, Any]:
    """A proxy's errors are not ours, and have only their status."""
    try:
        report = json.loads(answer.read(1 << 20))
    except (ValueError, *BROKEN):
        return {}
    return report if isinstance(report, dict) and isinstance(report.get("error"), str) else {}
