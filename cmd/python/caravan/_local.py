"""Runs the program on this machine, and reads its --json-lines."""

import base64
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, Any

from caravan._errors import CaravanError, InputError
from caravan._request import Request
from caravan._run import GARBLED, Run, read_progress
from caravan._tables import File
from caravan._wording import Wording, file_name

_BAD_INPUT = 2  # the exit code

# The program is kept from the terminal's Ctrl-C, so that it hears of one only from us, as it must in a notebook.
if sys.platform == "win32":
    _INTERRUPT, _OWN_GROUP = signal.CTRL_BREAK_EVENT, subprocess.CREATE_NEW_PROCESS_GROUP
else:
    _INTERRUPT, _OWN_GROUP = signal.SIGTERM, 0


def find_program() -> str:
    if named := os.environ.get("CARAVAN_PROGRAM"):
        return named
    program = Path(__file__).parent / "bin" / ("caravan.exe" if sys.platform == "win32" else "caravan")
    if not program.is_file():
        raise CaravanError(f"there is no {program}; install the package with pip, or set CARAVAN_PROGRAM to its path")
    return str(program)


@dataclass
class _Files:
    """A plan in every format that it has, and why it lacks the others."""

    contents: dict[str, bytes] = field(default_factory=dict)
    refusals: dict[str, str] = field(default_factory=dict)

    def render(self, kind: str) -> bytes:
        if kind in self.refusals:
            raise InputError(self.refusals[kind])
        return self.contents[kind]


class LocalRun(Run):
    def __init__(self, request: Request) -> None:
        super().__init__()
        self._request, self._files = request, _Files()
        self._lock = threading.Lock()  # over the two below
        self._process: subprocess.Popen[bytes] | None = None
        self._stopped = False
        self._tidy = threading.Event()  # no process and no file is left

    def carry_out(self) -> None:
        try:
            with tempfile.TemporaryDirectory(prefix="caravan-") as folder, tempfile.TemporaryFile() as log:
                paths = self._write_inputs(Path(folder))
                names, piped = dict(paths), os.devnull
                if self._geocodes_rows():
                    piped, paths["stops"], names["stops"] = paths["stops"], "-", "standard input"
                self._wording = Wording({names[part]: given for part, given in self._request.parts.items()})
                with Path(piped).open("rb") as stdin:
                    process = self._start(_command(self._request, paths), stdin, log)
                if process:
                    self._judge(self._listen(process), process.returncode, log)
        finally:
            self._tidy.set()

    def stop(self) -> None:
        with self._lock:
            self._stopped = True
            if self._process:
                self._process.send_signal(_INTERRUPT)

    def abandon(self) -> None:
        with self._lock:
            self._stopped = True
            if self._process:
                self._process.kill()
        self._tidy.wait(5)

    def renderer(self) -> Callable[[str], bytes]:
        return self._files.render

    def _geocodes_rows(self) -> bool:
        """Such rows are piped: beside a file the program would put a copy with positions, for the user to correct."""
        return "geocode" in dict(self._request.flags) and not isinstance(self._request.parts["stops"], File)

    def _write_inputs(self, folder: Path) -> dict[str, str]:
        paths = {}
        for number, (part, given) in enumerate(self._request.parts.items()):
            if isinstance(given, File):
                paths[part] = given.path
            else:
                paths[part] = str(folder / file_name(part, number))
                Path(paths[part]).write_bytes(given.content)
        return paths

    def _start(self, command: list[str], stdin: IO[bytes], log: IO[bytes]) -> subprocess.Popen[bytes] | None:
        with self._lock:
            if self._stopped:
                return None
            try:
                self._process = subprocess.Popen(
                    command,
                    stdin=stdin,
                    stdout=subprocess.PIPE,
                    stderr=log,
                    start_new_session=True,
                    creationflags=_OWN_GROUP,
                    # A server that the shell names for other work is not to get this day.
                    env={name: value for name, value in os.environ.items() if not name.startswith("NATS_")},
                )
            except OSError as error:
                raise CaravanError(f"cannot run {command[0]}: {error.strerror}") from error
            return self._process

    def _listen(self, process: subprocess.Popen[bytes]) -> Mapping[str, Any] | None:
        """Returns the last event, unless the program died first. Should we die, its next line ends it."""
        end = None
        with process:
            try:
                for line in process.stdout or ():
                    if line.endswith(b"\n"):
                        event = json.loads(line)
                        end = event if event["event"] == "end" else end
                        self._take(event)
            except GARBLED as error:
                process.kill()
                raise CaravanError(f"{find_program()} does not speak as Caravan does: {error}") from error
        return end

    def _take(self, event: Mapping[str, Any]) -> None:
        match event["event"]:
            case "progress":
                self.progress = read_progress(event)
            case "warning":
                self.warnings.append(self._wording.text(event["text"]))
            case "note":
                self.notes.append(self._wording.note(event["text"]))
            case "verdict":
                self.faults = [self._wording.text(fault) for fault in event["faults"]]
            case "plan" if "error" in event:
                self._files.refusals[event["format"]] = self._wording.text(event["error"])
            case "plan":
                self._files.contents[event["format"]] = base64.b64decode(event["content"])

    def _judge(self, end: Mapping[str, Any] | None, code: int, log: IO[bytes]) -> None:
        if end is None:
            log.seek(0)
            said = self._wording.text(log.read(4000).decode(errors="replace"))
            how = f"was ended by signal {-code}" if code < 0 else f"ended with exit code {code}"
            raise CaravanError(f"the program {how} before it had answered\n{said}".strip())
        if end["exit"] == _BAD_INPUT:
            raise self._wording.input_error(end)
        self.interrupted = end["interrupted"]
        if "json" in self._files.contents:
            self.plan = json.loads(self._files.contents["json"])
            if "error" in end:
                self.warnings.append(f"the search failed, and this is its best plan: {end['error']}")
        elif cause := end.get("error") or self._files.refusals.get("json"):
            raise CaravanError(self._wording.text(cause))


def _command(request: Request, paths: Mapping[str, str]) -> list[str]:
    command = [find_program(), request.command, "--json-lines", "--quiet"]
    command += [f"--{flag}={value}" for flag, value in request.flags]
    for part, path in paths.items():
        flag, _, profile = part.partition(".")
        if part not in ("stops", "plan"):
            command.append(f"--{flag}={profile}={path}" if profile else f"--{flag}={path}")
    return command + [paths[part] for part in ("stops", "plan") if part in paths]
