"""Judge an answer to a VROOM request with `caravan check`, and print its score by VROOM's objective.

The routes are timed and priced afresh, so what the answer says of its own times and cost is not read. The program
is $CARAVAN_PROGRAM, or else bin/caravan.
"""

import argparse
import json
import os
import subprocess
from pathlib import Path


def check(caravan: Path, request: Path, answer: Path, kind: str) -> str:
    command = [str(caravan.absolute()), "check", str(request), str(answer), "--objective=cost", f"--format={kind}"]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    if run.returncode not in (0, 3):
        raise SystemExit(run.stderr.strip())
    return run.stdout


def broken_rules(faults: list[str]) -> list[str]:
    """To leave a task out is a fault for `caravan check`, and part of the score for VROOM."""
    return [fault for fault in faults if '" is on no route' not in fault]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("request", type=Path)
    parser.add_argument("answer", type=Path)
    args = parser.parse_args()
    caravan = Path(os.environ.get("CARAVAN_PROGRAM", "bin/caravan"))
    plan = json.loads(check(caravan, args.request, args.answer, "json"))
    if broken := broken_rules(plan.get("faults", [])):
        raise SystemExit(broken[0])
    summary = json.loads(check(caravan, args.request, args.answer, "vroom"))["summary"]
    print(f"priority={summary['priority']}, unassigned={summary['unassigned']}, cost={summary['cost']}")


if __name__ == "__main__":
    main()
