"""Compare `caravan serve`, asked over HTTP, with VROOM at level 5 in this process, on small random days.

Each side answers each day several times in turn; its median time counts, and Caravan's worst answer.
The exit code is 1 if Caravan is slower or worse on any day.
"""

import argparse
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

import vroom

from duels import Answer, Duel, Score, summary
from random_request import draw_request
from vroom_days import CHECKER, judge, judge_vroom, parse_days

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@contextmanager
def serve(program: Path, folder: Path, threads: int) -> Iterator[str]:
    """Run a server on loopback, and give its URL."""
    log = folder / "serve.log"
    flags = ["--http=127.0.0.1:0", "--http-token=", f"--store={folder / 'store'}", f"--threads={threads}"]
    with log.open("w") as errors, subprocess.Popen([program.absolute(), "serve", *flags], stderr=errors) as process:
        try:
            while not (lines := [line for line in log.read_text().split("\n")[:-1] if '"listening"' in line]):
                if process.poll() is not None:
                    sys.exit(log.read_text())
                time.sleep(0.01)
            yield json.loads(lines[0])["url"]
        finally:
            process.send_signal(signal.SIGTERM)


def time_vroom(request: Path, answer: Path, threads: int) -> float:
    began = time.perf_counter()
    solution = vroom.Input.from_json(request).solve(exploration_level=5, nb_threads=threads)
    seconds = time.perf_counter() - began
    solution.to_json(answer)
    return seconds


def time_caravan(request: Path, answer: Path, url: str, limit: float | None) -> float:
    body = json.dumps(json.loads(request.read_text()) | {"options": {"l": limit}})
    post = urllib.request.Request(url, body.encode(), {"Content-Type": "application/json"})
    began = time.perf_counter()
    with DIRECT.open(post, timeout=60) as response:
        content = response.read()
    seconds = time.perf_counter() - began
    answer.write_bytes(content)
    return seconds


def badness(verdict: Score | str) -> tuple[float, ...]:
    return (1,) if isinstance(verdict, str) else (0, -verdict.priority, verdict.unassigned, verdict.cost)


def duel(args: argparse.Namespace, url: str, folder: Path, seed: int) -> Duel:
    outline, content = draw_request(seed, jobs_only=not args.shipments, jobs=args.jobs)
    request, theirs, ours = (folder / f"{name}.json" for name in ("request", "vroom", "caravan"))
    request.write_text(json.dumps(content))
    their_times, our_times, verdicts = [], [], []
    for _ in range(args.repeats):
        their_times.append(time_vroom(request, theirs, args.threads))
        our_times.append(time_caravan(request, ours, url, their_times[-1] * args.share if args.share else None))
        verdicts.append(judge(args.checker, request, ours))
    return Duel(
        f"day {seed} ({outline.vehicles} vehicles)",
        " ".join(sorted(outline.rules)),
        Answer(judge_vroom(args.checker, request, theirs), median(their_times)),
        Answer(max(verdicts, key=badness), median(our_times)),
    )


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=parse_days, default="1-40", help="their seeds, as 3,7,10-20 (%(default)s)")
    parser.add_argument("--jobs", type=int, default=25, help="of each day (%(default)s)")
    parser.add_argument("--shipments", action="store_true", help="draw days with shipments and breaks")
    parser.add_argument("--share", type=float, help="give Caravan this share of VROOM's time, and not its own choice")
    parser.add_argument("--repeats", type=int, default=3, help="of each day (%(default)s)")
    parser.add_argument("--threads", type=int, default=2, help="for each solver (%(default)s)")
    parser.add_argument("--caravan", type=Path, default=Path("bin/caravan"), help="the program (%(default)s)")
    parser.add_argument("--checker", type=Path, default=CHECKER, help="what judges an answer (check_answer.py)")
    args = parser.parse_args()
    for path in (args.checker, args.caravan):
        if not path.exists():
            parser.error(f"{path} does not exist")
    os.environ["CARAVAN_PROGRAM"] = str(args.caravan)  # for the checker
    return args


def main() -> int:
    args, duels = parse_arguments(), []
    with tempfile.TemporaryDirectory() as folder, serve(args.caravan, Path(folder), args.threads) as url:
        for seed in args.days:
            duels.append(duel(args, url, Path(folder), seed))
            print(duels[-1], flush=True)
    theirs, ours = median(d.vroom.seconds for d in duels), median(d.caravan.seconds for d in duels)
    print(f"\n{summary(duels)}\n\nThe median day takes VROOM {1000 * theirs:.0f} ms, and Caravan {1000 * ours:.0f} ms.")
    return int(any(d.loss() or d.overrun() > 0 for d in duels))


if __name__ == "__main__":
    sys.exit(main())
