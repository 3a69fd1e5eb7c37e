"""Give Caravan the time that VROOM takes on random requests, and compare the answers by VROOM's objective.

The days, VROOM's answers and its times are kept in a folder, so that a second run repeats only Caravan's part.
"""

import argparse
import json
import os
import re
import subprocess
import sys
import time
from pathlib import Path

from duels import Answer, Duel, Score, summary
from random_request import draw_request

CHECKER = Path(__file__).with_name("check_answer.py")


def judge(checker: Path, request: Path, answer: Path) -> Score | str:
    command = [sys.executable, str(checker), str(request), str(answer)]
    verdict = subprocess.run(command, capture_output=True, text=True, check=False)
    score = re.search(r"priority=(\d+), unassigned=(\d+), cost=([\d.e+]+)", verdict.stdout)
    if verdict.returncode != 0 or score is None:
        return last_line(verdict.stdout + verdict.stderr)
    return Score(int(score[1]), int(score[2]), float(score[3]))


def judge_vroom(checker: Path, request: Path, answer: Path) -> Score | str:
    """With speed factors, VROOM can state a cost that the checker rejects. Its routes then count all the same."""
    verdict = judge(checker, request, answer)
    if not (cost := re.fullmatch(r"the cost is (\d+), not \d+", str(verdict))):
        return verdict
    content = json.loads(answer.read_text())
    content["summary"]["cost"] = int(cost[1])
    restated = request.with_suffix(".restated.json")
    restated.write_text(json.dumps(content))
    return judge(checker, request, restated)


def last_line(text: str) -> str:
    return text.strip().rpartition("\n")[2]


def ask_vroom(args: argparse.Namespace, request: Path, text: str) -> Answer:
    """Write the request and run VROOM, unless the folder has its answer to the same text on as many threads."""
    answer, clock = request.with_suffix(".vroom.json"), request.with_suffix(".seconds")
    if not request.exists() or request.read_text() != text:
        clock.unlink(missing_ok=True)
        request.write_text(text)
    kept = clock.read_text().split() if clock.exists() else []  # threads, seconds on the clock, processor seconds
    if len(kept) != 3 or kept[0] != str(args.threads) or not answer.exists():
        driver = Path(__file__).with_name("drive_vroom.py")
        command = [sys.executable, str(driver), str(request), str(answer), f"--threads={args.threads}"]
        times = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
        clock.write_text(f"{args.threads} {times}")
    _, seconds, spent = map(float, clock.read_text().split())
    return Answer(judge_vroom(args.checker, request, answer), spent / args.threads if args.by_cpu else seconds)


def ask_caravan(args: argparse.Namespace, request: Path, seconds: float) -> Answer:
    answer = request.with_suffix(".caravan.json")
    answer.unlink(missing_ok=True)
    command = [str(args.caravan.absolute()), "vroom", "-i", str(request), "-o", str(answer), "-t", str(args.threads)]
    if not args.no_limit:
        command += ["-l", f"{seconds:.3f}"]
    began = time.monotonic()
    try:
        run = subprocess.run(command, capture_output=True, text=True, check=False, timeout=5 * seconds + 60)
    except subprocess.TimeoutExpired as expired:
        return Answer("it did not end", expired.timeout)
    took = time.monotonic() - began
    if run.returncode != 0:
        return Answer(f"exit {run.returncode}: {last_line(run.stdout + run.stderr)}", took)
    return Answer(judge(args.checker, request, answer), took)


def parse_days(text: str) -> list[int]:
    """Read a list such as 1-20,31."""
    spans = [part.split("-") for part in text.split(",")]
    days = [day for span in spans for day in range(int(span[0]), int(span[-1]) + 1)]
    if not days:
        raise ValueError(text)
    return days


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--days", type=parse_days, default="1-40", help="their seeds, as 3,7,10-20 (%(default)s)")
    parser.add_argument("--folder", type=Path, default=Path("days"), help="where days are kept (%(default)s)")
    parser.add_argument("--caravan", type=Path, default=Path("bin/caravan"), help="the program (%(default)s)")
    parser.add_argument("--checker", type=Path, default=CHECKER, help="what judges an answer (check_answer.py)")
    parser.add_argument("--threads", type=int, default=2, help="for each solver (%(default)s)")
    parser.add_argument("--jobs-only", action="store_true", help="draw days without shipments and breaks")
    parser.add_argument("--by-cpu", action="store_true", help="VROOM's time is its processor time, over the threads")
    parser.add_argument("--no-limit", action="store_true", help="leave out -l, so that Caravan stops by itself")
    parser.add_argument("--only-vroom", action="store_true", help="fill the folder, and do not run Caravan")
    args = parser.parse_args()
    for path in [args.checker] if args.only_vroom else [args.checker, args.caravan]:
        if not path.exists():
            parser.error(f"{path} does not exist")
    os.environ["CARAVAN_PROGRAM"] = str(args.caravan)  # for the checker
    return args


def main() -> None:
    args = parse_arguments()
    args.folder.mkdir(parents=True, exist_ok=True)
    duels = []
    for seed in args.days:
        outline, content = draw_request(seed, jobs_only=args.jobs_only)
        request = args.folder / f"{'jobs' if args.jobs_only else 'day'}-{seed}.json"
        day = f"day {seed} ({outline.jobs} tasks, {outline.vehicles} vehicles, {'ample' if outline.ample else 'short'})"
        theirs = ask_vroom(args, request, json.dumps(content, separators=(",", ":")))
        if args.only_vroom:
            print(f"{day} | VROOM {theirs}", flush=True)
            continue
        duels.append(Duel(day, " ".join(sorted(outline.rules)), theirs, ask_caravan(args, request, theirs.seconds)))
        print(duels[-1], flush=True)
    if duels:
        print(f"\n{summary(duels)}")


if __name__ == "__main__":
    main()
