"""A Gymnasium vector environment on epiloop's closed loop. It needs this package's `gym` extra."""

import contextlib
import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from gymnasium.error import ResetNeeded
from gymnasium.spaces import Box
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from epiloop._client import Client
from epiloop._controller import Numbers, lever_rows
from epiloop._episode import Episode
from epiloop._errors import EpiloopError
from epiloop._line import Line
from epiloop._presence import announce
from epiloop._scenario import Scenario, Source

__all__ = ["EpidemicEnv"]

# All environments share one topic, and each picks out its own run, so none needs a fingerprint.
_CONTROLLER = "gymnasium"
# A server keeps this many replicates of an external controller in one batch.
_MOST_ENVS = 256
_SEEDS = 2**53


class EpidemicEnv(VectorEnv[Numbers, Numbers, NDArray[Any]]):
    """`num_envs` replicates of a scenario that has one variant and one policy of `type: external`.

    An observation is that policy's signals, an action is its levers, and a step is one of its decisions. The reward is
    the observable named `reward`, as it stands at the next decision. All episodes are truncated together at the last.
    """

    def __init__(
        self,
        scenario: Scenario,
        num_envs: int,
        *,
        reward: str,
        client: Client | None = None,
        kafka: Mapping[str, Any] | None = None,
        files: str | os.PathLike[str] | None = None,
        timeout: float = 120,
    ) -> None:
        if not 1 <= num_envs <= _MOST_ENVS:
            raise ValueError(f"num_envs must be from 1 to {_MOST_ENVS}")
        source = Source.of(scenario, files)
        self._scenario, self._policy = _prepared(source.parsed(), reward)
        self._files = source.folder
        self._client = client or Client()
        self._timeout = timeout
        self._episode: Episode | None = None
        self._kafka = kafka
        self._line = Line(announce(self._client, _CONTROLLER), kafka, shared=False)
        self.num_envs = num_envs
        self.metadata = {"autoreset_mode": AutoresetMode.NEXT_STEP}
        try:
            # The ranges may be expressions, which only the server can work out.
            first = self._start(0)
            first.observe()
            self._low, self._high = first.ranges()
        except BaseException:
            self.close()
            raise
        self._drop()
        self.single_observation_space = Box(-np.inf, np.inf, (len(self._policy["signals"]) - 1,), np.float64)
        self.single_action_space = Box(self._low, self._high, dtype=np.float64)
        self.observation_space = batch_space(self.single_observation_space, num_envs)
        self.action_space = batch_space(self.single_action_space, num_envs)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Numbers, dict[str, Any]]:
        """A seed gives the scenario's replicates under that seed, and settles the seeds of the episodes after it."""
        super().reset(seed=seed)
        if options:
            raise ValueError("this environment takes no options; its replicates start and end together")
        episode = self._start(int(self.np_random.integers(_SEEDS)) if seed is None else seed)
        return episode.observe()[:, :-1], self._info(episode)

    def step(self, actions: Numbers) -> tuple[Numbers, NDArray[Any], NDArray[Any], NDArray[Any], dict[str, Any]]:
        episode = self._episode
        if episode is None:
            raise ResetNeeded("call reset() before step()")
        nobody = np.zeros(self.num_envs, np.bool_)
        if episode.is_over:
            observations, info = self.reset()
            return observations, np.zeros(self.num_envs), nobody, nobody.copy(), info
        levers = lever_rows(actions, self.num_envs, len(self._low))
        if not np.all((levers >= self._low) & (levers <= self._high)):
            raise ValueError(f"an action must be from {self._low} to {self._high}; see gymnasium's ClipAction")
        episode.act(levers)
        signals = episode.observe()
        return signals[:, :-1], signals[:, -1], nobody, np.full(self.num_envs, episode.is_over), self._info(episode)

    def close_extras(self, **_: Any) -> None:
        with contextlib.suppress(EpiloopError):
            self._drop()
        self._line.close()

    def _info(self, episode: Episode) -> dict[str, Any]:
        return {"day": np.full(self.num_envs, episode.day), "_day": np.ones(self.num_envs, np.bool_)}

    def _start(self, seed: int) -> Episode:
        self._drop()
        line = self._current_line()
        run = self._client.submit(
            self._scenario, replicates=self.num_envs, seed=seed, files=self._files, controllers={_CONTROLLER: "none"}
        )
        self._episode = Episode(line, self._current_line, run, self.num_envs, self._timeout)
        return self._episode

    def _current_line(self) -> Line:
        """The broker has another address after the server has restarted."""
        address = announce(self._client, _CONTROLLER)
        if address != self._line.address:
            old, self._line = self._line, Line(address, self._kafka, shared=False)
            old.close()
        return self._line

    def _drop(self) -> None:
        episode, self._episode = self._episode, None
        if episode:
            episode.run.delete()


def _prepared(scenario: Any, reward: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The scenario and its external policy, which now has the reward as its last signal."""
    policies = scenario.get("policies") if isinstance(scenario, dict) else None
    external = [each for each in policies or [] if isinstance(each, dict) and each.get("type") == "external"]
    if len(external) != 1 or not isinstance(external[0].get("signals"), dict):
        raise ValueError("the scenario needs exactly one policy of type external, with its signals")
    several = [key for key in ("variants", "sweep", "solve", "optimise") if scenario.get(key)]
    if several or (scenario.get("simulation") or {}).get("precision"):
        raise ValueError(f"an environment is one variant of a fixed size; remove '{(several or ['precision'])[0]}'")
    external[0].update(controller=_CONTROLLER, memory=0, signals={**external[0]["signals"], "(reward)": reward})
    return scenario, external[0]
