"""The epiloop command. It becomes the launcher's process, which so gets the signals and gives the exit status."""

import os
import signal
import sys

from epiloop._errors import EpiloopError
from epiloop._installation import java_environment, launcher


def main() -> None:
    try:
        command = [*launcher(), *sys.argv[1:]]
    except EpiloopError as error:
        sys.exit(f"epiloop: {error}")
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execve(command[0], command, java_environment())


if __name__ == "__main__":
    main()
