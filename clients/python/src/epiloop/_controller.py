import logging
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from typing import Any

from numpy.typing import ArrayLike

from epiloop._client import Client
from epiloop._errors import EpiloopError
from epiloop._fingerprint import fingerprint_of
from epiloop._line import Line
from epiloop._loop_pb2 import CaseCounts, Decisions
from epiloop._presence import Presence
from epiloop._step import Step, answer

_LOG = logging.getLogger("epiloop")
_LONGEST_CAUSE = 2000


class Controller:
    """Decides for the policies of `type: external` that give its name as their `controller`.

    `decide` returns the levers, a row for each replicate; with one lever, a flat array will do. It must depend on its
    step alone, because a request may come twice, or go to another process. `kafka` adds settings for confluent-kafka.

    It answers only the runs that are bound to its `fingerprint`. Give one, such as a version, if `decide` depends on
    files or services, or captures values that differ from one start to the next without changing its decisions.
    """

    def __init__(
        self,
        name: str,
        decide: Callable[[Step], ArrayLike],
        client: Client | None = None,
        *,
        kafka: Mapping[str, Any] | None = None,
        fingerprint: str | None = None,
    ) -> None:
        if fingerprint in ("", "none"):
            raise ValueError(f"the fingerprint {fingerprint!r} stands for a controller without one; choose another")
        self._name = name
        self._decide = decide
        self._client = client or Client()
        self._kafka = kafka
        self._given = fingerprint
        self._served: str | None = None

    @property
    def fingerprint(self) -> str:
        """Unless given, a hash of the code of `decide` and the values it refers to, taken whenever serving starts."""
        return self._given or self._served or fingerprint_of(self._decide, self._client.owner)

    def serve(self) -> None:
        """Answers until the process is interrupted."""
        with self._announced() as presence:
            self._answer(presence, self._connect(presence), threading.Event())

    @contextmanager
    def serving(self) -> Iterator[None]:
        """Answers on another thread, for the length of a `with` block."""
        stop = threading.Event()
        with self._announced() as presence:
            thread = threading.Thread(target=self._answer, args=(presence, self._connect(presence), stop), daemon=True)
            thread.start()
            try:
                yield
            finally:
                stop.set()
                thread.join()

    @contextmanager
    def _announced(self) -> Iterator[Presence]:
        before, self._served = self._served, self.fingerprint
        try:
            with closing(Presence(self._client, self._name, self._served)) as presence:
                _LOG.info("The controller %s has the fingerprint %s", self._name, self._served)
                yield presence
        finally:
            self._served = before

    def _connect(self, presence: Presence) -> Line:
        return Line(presence.address, self._kafka, shared=True)

    def _answer(self, presence: Presence, line: Line, stop: threading.Event) -> None:
        try:
            while not stop.is_set():
                if presence.has_moved.is_set():
                    line = self._reconnect(presence, line)
                if (request := line.receive(0.1)) is not None:
                    line.send(request, self._reply(request))
        finally:
            line.close()

    def _reconnect(self, presence: Presence, old: Line) -> Line:
        presence.has_moved.clear()
        try:
            line = self._connect(presence)
        except EpiloopError as error:
            _LOG.warning("The controller %s keeps trying: %s", self._name, error)
            presence.has_moved.set()
            return old
        old.close()
        return line

    def _reply(self, request: CaseCounts) -> Decisions:
        try:
            return answer(request, self._decide)
        except Exception as error:
            _LOG.exception("The controller %s fails a run", self._name)
            return Decisions(error=f"{type(error).__name__}: {error}"[:_LONGEST_CAUSE])
