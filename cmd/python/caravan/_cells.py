"""Writes the values of Python, NumPy and pandas as the cells of a table. It imports neither library."""

import datetime as dt
import re
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from numbers import Integral, Rational, Real
from typing import Any

_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_CLOCK = re.compile(r"(\d{4}-\d\d-\d\d[ T])?\d\d?:\d\d(:[\d.]+)?( ?[ap]m)?", re.IGNORECASE)
_BETWEEN_SKILLS = re.compile(r"[\s,;|/+&]")


class Cells:
    """Writes the cells of one day, and gathers what was doubtful in them."""

    def __init__(self) -> None:
        self._offsets: set[dt.timedelta] = set()
        self._split_skills: dict[str, None] = {}

    def text(self, value: object, heading: str = "") -> str:
        value = _native(value)
        match value:
            case None:
                return ""
            case str():
                return re.sub(r"\r\n?", "\n", value)
            case bool():
                return "yes" if value else "no"
            case Real() | Decimal():
                return number(value)
            case dt.datetime() | dt.time():
                return self._clock(value)
            case dt.timedelta():
                return _span(value)
            case Iterable() if not isinstance(value, Mapping | bytes):
                return self._list(value, heading.lower())
        return self.text(str(value))

    def doubts(self) -> list[str]:
        doubts = [
            f"the skill {skill!r} is not one word, so each of its words is taken as a skill; join them with _"
            for skill in self._split_skills
        ]
        if len(self._offsets) > 1:
            doubts.append("the times have different offsets from UTC, which are ignored; convert them to one offset")
        return doubts

    def _clock(self, moment: dt.datetime | dt.time) -> str:
        if (offset := moment.utcoffset()) is not None:
            self._offsets.add(offset)
        face = f"{moment.hour:02}:{moment.minute:02}"
        if moment.second or moment.microsecond:
            face += _seconds(moment.second, moment.microsecond)
        return f"{moment.date().isoformat()} {face}" if isinstance(moment, dt.datetime) else face

    def _list(self, values: Iterable[object], heading: str) -> str:
        items = list(values)
        is_windows = "window" in heading or "shift" in heading
        texts = [self.text(item, heading) for item in items]
        if isinstance(values, Set):
            texts.sort()
        elif _is_window(texts, is_windows):
            return " ~ ".join(texts).strip()  # a date has dashes of its own
        if "skill" in heading:
            self._split_skills.update((text, None) for text in texts if _BETWEEN_SKILLS.search(text.strip()))
        return "; ".join(filter(None, texts))


def number(value: object) -> str:
    """Writes a number so that it cannot be read as another. NaN is an empty cell."""
    if isinstance(value, Integral):
        return str(int(value))
    text = str(float(value) if isinstance(value, Rational) else value).removesuffix(".0")
    if text.lower() == "nan":
        return ""
    return text + "0" if _LIKE_THOUSANDS.fullmatch(text) else text


def _native(value: Any) -> object:  # noqa: ANN401
    """Returns None for each library's missing value, and Python's own type for a scalar of NumPy's."""
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if type(value).__module__ != "numpy" or getattr(value, "ndim", 1) > 0:
        return value
    match value.dtype.kind:
        case "M":
            return value.astype("datetime64[us]").item()
        case "m":
            return value.astype("timedelta64[us]").item()
        case "f":
            return float(str(value))  # item() would make 0.10000000149 of a float32
    return value.item()


def _is_window(texts: list[str], expected: bool) -> bool:
    """Tells the two ends of a window from any other pair. Bare numbers are one only where windows are expected."""
    ends = [text for text in texts if text]
    are_times = (_CLOCK.fullmatch(end) or (expected and end.replace(".", "", 1).isdigit()) for end in ends)
    return len(texts) == 2 and bool(ends) and all(are_times)


def _span(length: dt.timedelta) -> str:
    """Writes hours, minutes and seconds, which are read rightly as a length in any unit, and as a time of day."""
    sign, length = "-" if length < dt.timedelta() else "", abs(length)
    minutes, seconds = divmod(length.days * 86400 + length.seconds, 60)
    return f"{sign}{minutes // 60}:{minutes % 60:02}{_seconds(seconds, length.microseconds)}"


def _seconds(seconds: int, microseconds: int) -> str:
    return f":{seconds:02}" + f".{microseconds:06}".rstrip("0").rstrip(".")
