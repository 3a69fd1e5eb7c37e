"""The `caravan` command, which hands over to the program."""

import os
import signal
import subprocess
import sys

from caravan._errors import CaravanError
from caravan._local import find_program


def main() -> None:
    try:
        command = [find_program(), *sys.argv[1:]]
        if sys.platform != "win32":
            os.execv(command[0], command)
        # Windows cannot replace a process. Ctrl-C reaches the program too, which then writes its plan.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.run(command).returncode)
    except (CaravanError, OSError) as error:
        sys.exit(f"caravan: {error}")


if __name__ == "__main__":
    main()
