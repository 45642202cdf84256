"""A Gymnasium environment's episodes on this machine."""

import json
from typing import Any

import numpy as np

from epiloop._engine import Engine
from epiloop._job import replies
from epiloop._scenario import Source
from epiloop._step import Numbers


class LocalEpisodes:
    """It holds an engine until it is closed. An error or an interrupt stops that, and the next reset starts another."""

    def __init__(self, source: Source, order: dict[str, Any]) -> None:
        self._source = source
        self._order = order
        self._decision = 0
        self._engine: Engine | None = None
        shape = self._open()
        self._days: list[float] = shape["days"]
        self.low, self.high = np.array(shape["min"], np.float64), np.array(shape["max"], np.float64)

    def reset(self, seed: int) -> tuple[Numbers, float, bool]:
        if self._engine is None:
            self._open()
        self._decision = 0
        return self._observed(self._exchange("reset", str(seed).encode()))

    def step(self, levers: Numbers) -> tuple[Numbers, float, bool]:
        self._decision += 1
        return self._observed(self._exchange("step", levers.astype("<f8").tobytes()))

    def close(self) -> None:
        engine, self._engine = self._engine, None
        if engine:
            engine.send("close")
            engine.give_back()

    def _open(self) -> Any:
        self._engine = Engine.borrow()
        return json.loads(self._exchange("environment", json.dumps(self._order).encode()))

    def _exchange(self, kind: str, body: bytes) -> bytes:
        engine, self._engine = self._engine, None
        assert engine is not None
        with engine.stopping_on_error():
            engine.send(kind, body)
            *_, (_, reply) = replies(engine, self._source)
        self._engine = engine
        return reply

    def _observed(self, reply: bytes) -> tuple[Numbers, float, bool]:
        signals = np.frombuffer(reply, "<f8").astype(np.float64).reshape(self._order["replicates"], -1)
        return signals, self._days[self._decision], self._decision == len(self._days) - 1
