"""The HTTP side of an external controller."""

import contextlib
import logging
import threading
from dataclasses import dataclass
from urllib.parse import quote

from epiloop._client import SERVED_HERE, Client
from epiloop._errors import EpiloopError

_LOG = logging.getLogger("epiloop")
# A server takes a controller for stopped after 10 s of silence.
_PAUSE_SECONDS = 2
_TIMEOUT_SECONDS = 5


@dataclass(frozen=True)
class Address:
    """Where a controller listens. Its requests carry `fingerprint`, which is empty under a server of release 0.1.0."""

    kafka: str
    topic: str
    decisions_topic: str
    fingerprint: str


def announce(client: Client, controller: str, **options: object) -> Address:
    reply = client._call("PUT", _route(controller), **options).json()
    return Address(reply["kafka"], reply["topic"], reply["decisions_topic"], reply.get("fingerprint", ""))


def _route(controller: str) -> str:
    return f"controllers/{quote(controller, safe='')}"


class Presence:
    """Keeps announcing a controller, on a thread of its own because a decision may take long.

    `has_moved` is set when the broker has another address, or may have restarted with the server.
    """

    def __init__(self, client: Client, controller: str, fingerprint: str) -> None:
        self.has_moved = threading.Event()
        self._controller = controller
        self._query = {"fingerprint": fingerprint, "owner": client.owner}
        self._entry = (client.server, controller, fingerprint)
        self._stop = threading.Event()
        self.address = announce(client, controller, params=self._query)
        # The user may close their own client while the controller serves.
        self._client = client._copy()
        SERVED_HERE.append(self._entry)
        self._thread = threading.Thread(target=self._repeat, daemon=True)
        self._thread.start()

    def _repeat(self) -> None:
        is_lost = False
        while not self._stop.wait(_PAUSE_SECONDS):
            try:
                address = announce(self._client, self._controller, params=self._query, timeout=_TIMEOUT_SECONDS)
            except EpiloopError as error:
                if not is_lost:
                    _LOG.warning("The controller %s has lost its server, and keeps trying: %s", self._controller, error)
                is_lost = True
            else:
                if is_lost:
                    _LOG.warning("The controller %s has found its server again", self._controller)
                if is_lost or address != self.address:
                    self.address = address
                    self.has_moved.set()
                is_lost = False

    def close(self) -> None:
        self._stop.set()
        self._thread.join()
        SERVED_HERE.remove(self._entry)
        with self._client, contextlib.suppress(EpiloopError):
            if self._entry not in SERVED_HERE:
                self._client._call("DELETE", _route(self._controller), params=self._query, timeout=_TIMEOUT_SECONDS)
