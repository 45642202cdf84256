"""A Gymnasium environment's episodes as runs on a server."""

import contextlib
from collections.abc import Mapping
from typing import Any

from epiloop._client import Client
from epiloop._episode import Episode
from epiloop._errors import EpiloopError
from epiloop._line import Line
from epiloop._presence import announce
from epiloop._scenario import Source
from epiloop._step import Numbers

# All environments share one topic, and each picks out its own run, so none needs a fingerprint.
CONTROLLER = "gymnasium"
# A server keeps this many replicates of an external controller in one batch.
MOST_ON_A_SERVER = 256


class ServedEpisodes:
    """Each episode is a run, which is deleted when the next starts."""

    def __init__(
        self, source: Source, replicates: int, client: Client, kafka: Mapping[str, Any] | None, timeout: float
    ) -> None:
        if replicates > MOST_ON_A_SERVER:
            raise ValueError(
                f"on a server, num_envs must be from 1 to {MOST_ON_A_SERVER}; without a client, any will do"
            )
        self._source = source
        self._replicates = replicates
        self._client = client
        self._kafka = kafka
        self._timeout = timeout
        self._episode: Episode | None = None
        self._line = Line(announce(client, CONTROLLER), kafka, shared=False)
        try:
            # The ranges may be expressions, which only the server can work out.
            first = self._start(0)
            first.observe()
            self.low, self.high = first.ranges()
        except BaseException:
            self.close()
            raise
        self._drop()

    def reset(self, seed: int) -> tuple[Numbers, float, bool]:
        episode = self._start(seed)
        return episode.observe(), episode.day, episode.is_over

    def step(self, levers: Numbers) -> tuple[Numbers, float, bool]:
        assert self._episode is not None
        self._episode.act(levers)
        return self._episode.observe(), self._episode.day, self._episode.is_over

    def close(self) -> None:
        with contextlib.suppress(EpiloopError):
            self._drop()
        self._line.close()

    def _start(self, seed: int) -> Episode:
        self._drop()
        line = self._current_line()
        query = {"replicates": self._replicates, "seed": seed, "controller": f"{CONTROLLER}=none"}
        run = self._client._submit(self._source, query)
        self._episode = Episode(line, self._current_line, run, self._replicates, self._timeout)
        return self._episode

    def _current_line(self) -> Line:
        """The broker has another address after the server has restarted."""
        address = announce(self._client, CONTROLLER)
        if address != self._line.address:
            old, self._line = self._line, Line(address, self._kafka, shared=False)
            old.close()
        return self._line

    def _drop(self) -> None:
        episode, self._episode = self._episode, None
        if episode:
            episode.run.delete()
