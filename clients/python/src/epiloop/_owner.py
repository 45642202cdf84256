"""The name by which a server tells this user's controllers from others. The epiloop command works it out alike."""

import getpass
import os
import socket


def default_owner() -> str:
    """`EPILOOP_OWNER`, or else user@host."""
    try:
        user = getpass.getuser()
    except (KeyError, OSError):  # A container may run under a user id that has no name.
        user = "?"
    return os.environ.get("EPILOOP_OWNER") or f"{user}@{socket.gethostname()}"
