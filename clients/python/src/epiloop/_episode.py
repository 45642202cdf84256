"""One run whose replicates are decided in step with each other."""

import json
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from epiloop._errors import EpiloopError, RunFailedError
from epiloop._line import Line
from epiloop._loop_pb2 import CaseCounts, Decisions
from epiloop._run import PASSING_STATUSES, Run
from epiloop._step import Numbers

_LOOK_SECONDS = 0.5


class Episode:
    """It keeps the actions, so that a worker that starts over after a crash is led the same way again."""

    def __init__(self, line: Line, current_line: Callable[[], Line], run: Run, replicates: int, timeout: float) -> None:
        self.run = run
        self.is_over = False
        self.day = 0.0
        self._line = line
        self._current_line = current_line
        self._replicates = replicates
        self._timeout = timeout
        self._actions: list[Numbers] = []
        self._waiting: list[CaseCounts] = []

    def observe(self) -> Numbers:
        """Waits until every replicate has reached the next decision, and returns their signals."""
        rows: dict[int, Any] = {}
        started = time.monotonic()
        while len(rows) < self._replicates:
            request = self._line.receive(_LOOK_SECONDS)
            if request is None:
                self._check(time.monotonic() - started, len(rows))
            elif request.run_id != self.run.id:
                continue
            elif request.first_decisions[0] < len(self._actions):
                self._answer(request)
            else:
                self._waiting.append(request)
                rows |= zip(request.replicates, np.reshape(request.signals, (-1, request.signal_count)), strict=True)
                self.is_over = len(self._actions) == request.last_decision
                self.day = round(len(self._actions) * request.every_days, 9)
        return np.array([rows[replicate] for replicate in range(self._replicates)])

    def ranges(self) -> tuple[Numbers, Numbers]:
        """The least and the greatest value of each lever, once something is observed."""
        policy = json.loads(self._waiting[0].policy_settings)
        return np.array(policy["min"], np.float64), np.array(policy["max"], np.float64)

    def act(self, levers: Numbers) -> None:
        self._actions.append(levers)
        for request in self._waiting:
            self._answer(request)
        self._waiting.clear()

    def _answer(self, request: CaseCounts) -> None:
        levers = self._actions[request.first_decisions[0]][list(request.replicates)]
        self._line.send(request, Decisions(levers=levers.ravel().tolist()))

    def _check(self, waited: float, arrived: int) -> None:
        try:
            status = self.run.status()
            self._line = self._current_line()
        except EpiloopError as error:
            if error.status not in PASSING_STATUSES or waited > self._timeout:
                raise
            return
        if status.state in ("failed", "cancelled"):
            raise RunFailedError(status.error or "the run was cancelled")
        if waited > self._timeout:
            advice = "; they may not all fit in a worker's memory, so try fewer" if arrived else ""
            raise TimeoutError(
                f"{arrived} of {self._replicates} replicates reached a decision in {waited:.0f} s{advice}"
            )
