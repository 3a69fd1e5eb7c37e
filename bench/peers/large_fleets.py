"""Plan two large days with mixed fleets and one of shipments, and print how soon there is a plan, and the memory.

Times run from the start of the process, and are read off its line of progress. This needs Linux or macOS.
"""

import argparse
import json
import os
import pty
import re
import subprocess
import sys
import termios
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from large_days import SIZES, write_day
from large_shipments import SHIPMENTS, write_shipments

DAYS = (*SIZES, "shipments")


@dataclass(frozen=True)
class Timing:
    first: float | None  # seconds to the first plan
    complete: float | None  # and to the first that serves every stop
    wall: float
    megabytes: float


def read_terminal(terminal: int, began: float) -> Iterator[tuple[float, str]]:
    """Each line that is drawn, with the time at which its last part came."""
    line, seconds = "", 0.0
    while True:
        try:
            chunk = os.read(terminal, 1 << 16).decode(errors="replace")
        except OSError:  # how Linux says that the other end is closed
            chunk = ""
        if not chunk:
            yield seconds, line
            return
        rest, *later = re.split(r"[\r\n]", chunk)
        now = time.monotonic() - began
        line, seconds = line + rest, now if rest else seconds
        for start in later:
            yield seconds, line
            line, seconds = start, now


def first_plans(lines: Iterable[tuple[float, str]]) -> tuple[float | None, float | None]:
    plans = [(seconds, line) for seconds, line in lines if re.search(r": \d+ vehicles?, .*\)$", line)]
    complete = [seconds for seconds, line in plans if "unserved" not in line]
    return plans[0][0] if plans else None, complete[0] if complete else None


def watch(command: list[str]) -> Timing:
    """Run Caravan with its messages on a terminal, where it shows each better plan at once."""
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 500))
    began = time.monotonic()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=theirs, env=os.environ | {"TERM": "xterm"})
    os.close(theirs)
    lines = list(read_terminal(ours, began))
    os.close(ours)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 3):  # 3 is for unserved stops
        raise SystemExit("\n".join([f"this command failed: {' '.join(command)}", *(line for _, line in lines[-20:])]))
    unit = 1 if sys.platform == "darwin" else 1024
    return Timing(*first_plans(lines), time.monotonic() - began, usage.ru_maxrss * unit / 1e6)


def write_files(folder: Path, name: str, seed: int) -> tuple[str, list[str]]:
    """Write a day, and return its title and the arguments that name its files."""
    if name not in SIZES:
        write_shipments(SHIPMENTS, seed, folder / f"{name}.txt")
        return f"{SHIPMENTS:,} shipments", [str(folder / f"{name}.txt")]
    size, stops, fleet = SIZES[name], folder / f"{name}-stops.csv", folder / f"{name}-fleet.csv"
    write_day(size, seed, stops, fleet)
    return f"{size.stops:,} stops, {size.types} types, {size.depots} depots", [str(stops), f"--fleet={fleet}"]


def plan_day(args: argparse.Namespace, name: str) -> str:
    """Write and solve a day, and return its row of the table."""
    title, files = write_files(args.folder, name, args.seed)
    plan = args.folder / f"{name}-plan.json"
    flags = [f"--time={args.seconds:g}s", f"--threads={args.threads}", f"--output={plan}"]
    timing = watch([str(args.caravan.absolute()), "solve", *files, *flags])
    totals = json.loads(plan.read_text())
    cells = [
        title,
        *(
            "none" if seconds is None else f"{seconds:.2f} s"
            for seconds in (timing.first, timing.complete, timing.wall)
        ),
        str(len(totals["unserved"])),
        str(totals["vehicles"]),
        f"{totals['cost']:.0f}",
        f"{timing.megabytes:.0f} MB",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=DAYS, help="plan one of the days")
    parser.add_argument("--folder", type=Path, default=Path("days"), help="for the days and plans (%(default)s)")
    parser.add_argument("--caravan", type=Path, default=Path("bin/caravan"), help="the program (%(default)s)")
    parser.add_argument("--seconds", type=float, default=3, help="for each day (%(default)s)")
    parser.add_argument("--threads", type=int, default=2, help="(%(default)s)")
    parser.add_argument("--seed", type=int, default=1, help="of the days (%(default)s)")
    args = parser.parse_args()
    if not args.caravan.exists():
        parser.error(f"{args.caravan} does not exist")
    args.folder.mkdir(parents=True, exist_ok=True)
    print("| Day | First plan | Complete plan | Whole command | Unserved | Vehicles | Cost | Peak memory |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    for name in [args.only] if args.only else DAYS:
        print(plan_day(args, name), flush=True)


if __name__ == "__main__":
    main()
