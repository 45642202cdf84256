import json
import logging
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from epiloop._client import Client
from epiloop._errors import EpiloopError
from epiloop._fingerprint import fingerprint_of
from epiloop._line import Line
from epiloop._loop_pb2 import CaseCounts, Decisions
from epiloop._presence import Presence

_LOG = logging.getLogger("epiloop")
_LONGEST_CAUSE = 2000

Numbers = NDArray[np.float64]


@dataclass(frozen=True)
class Step:
    """One decision for some replicates, with a row for each. `step["cases"]` is the signal of that name.

    Write into `memory`, which starts at 0. To promise that the levers stand, and so spare round trips, write into the
    hold: they do while each signal stays from `hold_low` to `hold_high`, on the days before `hold_until`.
    """

    signals: Numbers
    memory: Numbers
    day: Numbers
    replicate: NDArray[np.int64]
    signal_names: tuple[str, ...]
    settings: Mapping[str, float]
    hold_low: Numbers
    hold_high: Numbers
    hold_until: Numbers

    def __getitem__(self, signal: str) -> Numbers:
        if signal not in self.signal_names:
            raise KeyError(f"the policy has no signal '{signal}', only {', '.join(self.signal_names)}")
        return self.signals[:, self.signal_names.index(signal)]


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
            return self._replay(request)
        except Exception as error:
            _LOG.exception("The controller %s fails a run", self._name)
            return Decisions(error=f"{type(error).__name__}: {error}"[:_LONGEST_CAUSE])

    def _replay(self, request: CaseCounts) -> Decisions:
        """Goes through every observation, held or not, so that holds cannot change what is remembered."""
        policy = json.loads(request.policy_settings)
        settings = {name: float(value) for name, value in policy["settings"].items()}
        counts = np.array(request.observation_counts)
        starts = np.cumsum(counts) - counts
        signals = np.array(request.signals).reshape(-1, request.signal_count)
        shape = (len(counts), policy["memory"])
        memory = np.array(request.memory).reshape(shape) if request.memory else np.zeros(shape)
        levers = np.zeros((len(counts), len(policy["levers"])))
        low, high = np.zeros((2, len(counts), request.signal_count))
        until = np.zeros(len(counts))
        first, replicates = np.array(request.first_decisions), np.array(request.replicates, np.int64)
        for seen in range(counts.max()):
            rows = np.flatnonzero(counts > seen)
            now = signals[starts[rows] + seen]
            step = Step(
                signals=now,
                memory=memory[rows],
                day=np.round((first[rows] + seen) * request.every_days, 9),
                replicate=replicates[rows],
                signal_names=tuple(policy["signals"]),
                settings=settings,
                hold_low=np.full_like(now, -np.inf),
                hold_high=np.full_like(now, np.inf),
                hold_until=np.zeros(len(rows)),
            )
            levers[rows] = lever_rows(self._decide(step), len(rows), levers.shape[1])
            memory[rows], low[rows], high[rows], until[rows] = (
                step.memory,
                step.hold_low,
                step.hold_high,
                step.hold_until,
            )
        return Decisions(
            memory=memory.ravel().tolist(),
            levers=levers.ravel().tolist(),
            hold_low=low.ravel().tolist(),
            hold_high=high.ravel().tolist(),
            hold_until_day=until.tolist(),
        )


def lever_rows(values: ArrayLike, replicates: int, levers: int) -> Numbers:
    """Nothing is broadcast but a single number, because a row and a column are easily confused."""
    array = np.array(values, np.float64)
    if values is None or array.shape not in ((), (replicates, levers), (replicates,) if levers == 1 else ()):
        given = "None" if values is None else f"the shape {array.shape}"
        raise ValueError(f"the levers must have the shape ({replicates}, {levers}), and not {given}")
    return np.full((replicates, levers), array) if array.ndim == 0 else array.reshape(replicates, levers)
