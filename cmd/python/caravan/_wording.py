"""Puts the program's messages in the caller's terms: rows for the lines of our files, and arguments for flags."""

import re
from collections.abc import Mapping
from typing import Any

from caravan._errors import Fault, InputError
from caravan._options import SolveOptions
from caravan._tables import Input, Rows

_ARGUMENTS = {name.replace("_", "-"): name for name in ("fleet", *SolveOptions.__optional_keys__)}
_BAD_FLAG = re.compile(r'^invalid argument (".*") for "(--[a-z-]+)" flag')
_USAGE = re.compile(r"\nRun '.*' for usage\.$")
_QUOTED = r'"(?:[^"\\]|\\.)*"'  # the user's own text, which stays as it is


def file_name(part: str, number: int) -> str:
    """Names the file for an input in memory. The name is not likely in any message by chance."""
    return f"{part}.rows" if part.isalpha() else f"table{number}.rows"


class Wording:
    def __init__(self, inputs: Mapping[str, Input]) -> None:
        """Takes the inputs by the names that the program knows them by."""
        self._rows = {name: rows for name, rows in inputs.items() if isinstance(rows, Rows)}
        files = "|".join(map(re.escape, inputs)) or "(?!)"
        self._pattern = re.compile(
            rf"(?<![^\s(])(?P<file>{files})(?::(?P<line>\d+))?(?![\w/])|{_QUOTED}"
            r"|\bline (?P<same>\d+)|(?<!\S)--(?P<flag>[a-z-]+)"
        )

    def text(self, message: str, about: Rows | None = None) -> str:
        """A bare "line 4" is of the input that starts the message's line, or else of the one that it is about."""
        message = _USAGE.sub("", _BAD_FLAG.sub(r"\2 is \1", message))
        return "\n".join(self._line(line, about) for line in message.split("\n"))

    def note(self, note: str) -> str:
        return self.text(note, next((rows for rows in self._rows.values() if rows.name == "stops"), None))

    def input_error(self, report: Mapping[str, Any]) -> InputError:
        """Takes the keys error, file and faults, which the program and the server share."""
        file = report.get("file") or ""
        rows, faults = self._rows.get(file), []
        for fault in report.get("faults") or ():
            line, cause = fault.get("line", 0), self.text(fault["cause"], rows)
            faults.append(Fault(rows.name, rows.labels.get(line), cause) if rows else Fault(file, line or None, cause))
        return InputError(self.text(report["error"]), faults)

    def _line(self, line: str, about: Rows | None) -> str:
        if (first := self._pattern.match(line)) and first["file"]:
            about = self._rows.get(first["file"])

        def reword(match: re.Match[str]) -> str:
            if rows := self._rows.get(match["file"]):
                return rows.place(int(match["line"] or 0))
            if match["same"] and about:
                return about.place(int(match["same"]))
            if match["flag"] in _ARGUMENTS:
                return f"`{_ARGUMENTS[match['flag']]}`"
            return match[0]

        return self._pattern.sub(reword, line)
