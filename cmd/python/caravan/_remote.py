"""Runs a request as a job of a `caravan serve`."""

import contextlib
import dataclasses
import json
import threading
import urllib.parse
import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from http.client import HTTPResponse
from pathlib import Path
from typing import Any, TypeVar

from caravan._errors import CaravanError, InputError, ServerError, warn
from caravan._http import BROKEN, Client, RefusalError, Server, read_events
from caravan._request import Request
from caravan._run import GARBLED, Run, read_progress
from caravan._tables import File
from caravan._wording import Wording, file_name

_INPUT_STATUSES = (400, 413, 422)
_SERVERS_OWN = ("osrm", "valhalla", "geocode", "geocode-rate", "cache")
_T = TypeVar("_T")


@dataclass(frozen=True)
class _Form:
    """A request as it is posted. Every try has the same key, so the server makes one job of them."""

    query: str
    body: bytes
    headers: Mapping[str, str]

    def post(self, client: Client, path: str, read: Callable[[Any], _T], give_up: threading.Event | None = None) -> _T:
        return client.call("POST", path + self.query, read, body=self.body, headers=self.headers, give_up=give_up)


@dataclass(frozen=True)
class _Files:
    """Fetches a plan in a format: from its job, or by making its check again."""

    server: Server
    source: str | _Form
    plan: Mapping[str, Any] | None

    def render(self, kind: str) -> bytes:
        if kind == "json":
            return json.dumps(self.plan, ensure_ascii=False, indent=2).encode() + b"\n"
        client = Client(self.server, warn)
        try:
            if isinstance(self.source, _Form):
                return self.source.post(client, f"/v1/check?format={kind}&", lambda answer: bytes(answer.read()))
            return client.call("GET", f"{self.source}/plan?format={kind}", _read_file)
        except RefusalError as refusal:
            raise _explain(refusal, Wording({})) from None


class RemoteRun(Run):
    def __init__(self, request: Request, server: Server) -> None:
        super().__init__()
        for flag, _ in request.flags:
            if flag in _SERVERS_OWN:  # a URL may hold a key, so it is not even sent
                raise InputError(
                    f"`{flag.replace('-', '_')}` cannot go with `server`, which has roads and addresses of its own"
                )
        names = _name_parts(request)
        self._command, self._form = request.command, _make_form(request, names)
        self._client = Client(server, self.warnings.append)
        self._wording = Wording({names[part]: given for part, given in request.parts.items()})
        self._job: str | None = None  # its path
        self._heard: set[str] = set()
        self._stopped, self._abandoned = threading.Event(), threading.Event()

    def carry_out(self) -> None:
        try:
            if self._command == "check":
                self._check()
            else:
                self._solve()
        except RefusalError as refusal:
            raise _explain(refusal, self._wording) from None

    def stop(self) -> None:
        self._stopped.set()
        try:
            self._cancel(self._client)
        except RefusalError as refusal:
            raise _explain(refusal, self._wording) from None

    def abandon(self) -> None:
        self._stopped.set()
        self._abandoned.set()
        # The caller has an exception on its way, and the job ends with its time in any case.
        with contextlib.suppress(ServerError):
            self._cancel(Client(dataclasses.replace(self._client.server, patience=0, timeout=2), self.warnings.append))

    def renderer(self) -> Callable[[str], bytes]:
        return _Files(self._client.server, self._job or self._form, self.plan).render

    def _check(self) -> None:
        verdict = self._post("/v1/check", "feasible")
        self._hear(verdict)
        self.faults, self.plan = [self._wording.text(fault) for fault in verdict["faults"] or ()], verdict.get("plan")

    def _solve(self) -> None:
        job = self._post("/v1/jobs", "id")
        self._job = "/v1/jobs/" + urllib.parse.quote(job["id"], safe="")
        if self._stopped.is_set():
            self._cancel(self._client)
        while not self._client.call("GET", f"{self._job}/events", self._follow, give_up=self._abandoned):
            if self._abandoned.wait(0.2):
                return
        job = self._client.call("GET", self._job, json.load, give_up=self._abandoned)
        self._hear(job)
        self.plan, self.interrupted = job.get("plan"), job["state"] == "cancelled"
        cause = self._wording.text(job.get("error") or "it has no plan")
        if self.plan is None:
            raise ServerError(f"job {job['id']} is {job['state']}: {cause}")
        if job["state"] == "failed":
            self.warnings.append(f"the search failed, and this is its best plan: {cause}")

    def _post(self, path: str, expected: str) -> Mapping[str, Any]:
        answer = self._form.post(self._client, f"{path}?", json.load, self._stopped)
        if not isinstance(answer, dict) or expected not in answer:
            raise ServerError(f"{self._client.server.url} does not answer as Caravan does")
        return answer

    def _follow(self, stream: HTTPResponse) -> bool:
        """Reports whether the job has ended. A stream that breaks off is asked for again."""
        try:
            for name, job in read_events(stream):
                if name in ("progress", "end"):
                    self._hear(job)
                    self.progress = read_progress(job)
                if name == "end" or self._abandoned.is_set():
                    return name == "end"
        except BROKEN:
            pass
        except GARBLED as error:
            raise ServerError(f"{self._client.server.url} does not answer as Caravan does: {error}") from error
        return False

    def _hear(self, job: Mapping[str, Any]) -> None:
        self.warnings += [self._wording.text(text) for text in job.get("warnings") or () if text not in self._heard]
        self._heard.update(job.get("warnings") or ())
        self.notes = [self._wording.note(note) for note in job.get("notes") or ()]

    def _cancel(self, client: Client) -> None:
        if self._job:
            client.call("DELETE", self._job, lambda body: body.read())


def _read_file(answer: HTTPResponse) -> bytes:
    for text in answer.headers.get_all("Caravan-Warning", []):
        warn(text[1:-1].encode().decode("unicode_escape"))  # it is quoted, in ASCII
    return answer.read()


def _explain(refusal: RefusalError, wording: Wording) -> CaravanError:
    if refusal.status in _INPUT_STATUSES and refusal.report:
        return wording.input_error(refusal.report)
    return ServerError(wording.text(str(refusal)), refusal.status)


def _name_parts(request: Request) -> dict[str, str]:
    """A file goes by its own name, without its folders, unless another part has that."""
    names: dict[str, str] = {}
    for number, (part, given) in enumerate(request.parts.items()):
        name = Path(given.path).name if isinstance(given, File) else file_name(part, number)
        names[part] = f"{number}-{name}" if name in names.values() else name
    return names


def _make_form(request: Request, names: Mapping[str, str]) -> _Form:
    boundary, pieces = uuid.uuid4().hex, []
    for part, given in request.parts.items():
        disposition = f"Content-Disposition: form-data; name={_quoted(part)}; filename={_quoted(names[part])}"
        pieces += [f"--{boundary}\r\n{disposition}\r\n\r\n".encode(errors="replace"), given.read(), b"\r\n"]
    headers = {"Content-Type": f"multipart/form-data; boundary={boundary}", "Idempotency-Key": uuid.uuid4().hex}
    return _Form(urllib.parse.urlencode(request.flags), b"".join([*pieces, f"--{boundary}--\r\n".encode()]), headers)


def _quoted(name: str) -> str:
    if "\n" in name or "\r" in name:
        raise InputError(f"the name {name!r} cannot be sent to a server")
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'
