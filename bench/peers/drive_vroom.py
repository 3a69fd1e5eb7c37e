"""Answer a request with VROOM at its highest level, and print its seconds: on the clock, and of processor time."""

import argparse
import time
from pathlib import Path

import vroom


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("request", type=Path)
    parser.add_argument("answer", type=Path)
    parser.add_argument("--threads", type=int, default=2)
    args = parser.parse_args()

    began, spent = time.monotonic(), time.process_time()  # here, so that VROOM does not pay for Python's start
    solution = vroom.Input.from_json(args.request).solve(exploration_level=5, nb_threads=args.threads)
    seconds, spent = time.monotonic() - began, time.process_time() - spent
    solution.to_json(args.answer)
    print(f"{seconds:.3f} {spent:.3f}")


if __name__ == "__main__":
    main()
