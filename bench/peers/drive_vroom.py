"""Answer a request with VROOM at its highest level, and print the seconds that reading and solving took."""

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

    began = time.monotonic()  # here, so that VROOM does not pay for Python's start
    solution = vroom.Input.from_json(args.request).solve(exploration_level=5, nb_threads=args.threads)
    seconds = time.monotonic() - began
    solution.to_json(args.answer)
    print(f"{seconds:.3f}")


if __name__ == "__main__":
    main()
