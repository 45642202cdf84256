"""Gymnasium environments on epiloop's closed loop. They need this package's `gym` extra."""

import os
from collections.abc import Mapping
from typing import Any

import gymnasium
import numpy as np
import yaml
from gymnasium.error import ResetNeeded
from gymnasium.spaces import Box
from gymnasium.vector import AutoresetMode, VectorEnv
from gymnasium.vector.utils import batch_space
from numpy.typing import NDArray

from epiloop._client import Client
from epiloop._errors import EpiloopError, InvalidScenarioError, JavaError, Problem
from epiloop._frames import Frames
from epiloop._job import order_for, whole
from epiloop._local_episodes import LocalEpisodes
from epiloop._scenario import Scenario, Source
from epiloop._served_episodes import CONTROLLER, MOST_ON_A_SERVER, ServedEpisodes
from epiloop._step import Numbers, lever_rows

__all__ = ["EpidemicEnv", "SingleEpidemicEnv"]

_SEEDS = 2**53


class EpidemicEnv(VectorEnv[Numbers, Numbers, NDArray[Any]]):
    """`num_envs` replicates of a scenario that has one variant and one policy of `type: external`.

    An observation is that policy's signals, an action is its levers, and a step is one of its decisions. The reward is
    the observable named `reward`, as it stands at the next decision. All episodes are truncated together at the last.

    It runs on this machine, on `threads` or all cores. It gives the same numbers on a server, which it uses if it gets
    a `client` or `kafka`. Up to 256 replicates also go to a server if `EPILOOP_SERVER` is set, or Java is missing.
    """

    metadata: dict[str, Any] = {"autoreset_mode": AutoresetMode.NEXT_STEP, "render_modes": []}  # noqa: RUF012

    def __init__(
        self,
        scenario: Scenario,
        num_envs: int,
        *,
        reward: str,
        client: Client | None = None,
        kafka: Mapping[str, Any] | None = None,
        files: str | os.PathLike[str] | None = None,
        data: Frames | None = None,
        threads: int | None = None,
        timeout: float = 120,
    ) -> None:
        whole("num_envs", num_envs, 1, 2**31 - 1)
        source = Source.of(scenario, files, data)
        prepared, policy = _prepared(_parsed(source), reward)
        self._episodes = _episodes(source.rewritten(prepared), num_envs, client, kafka, threads, timeout)
        # None while there is no episode to go on with.
        self._is_over: bool | None = None
        self.num_envs = num_envs
        self.metadata = dict(self.metadata)
        self.single_observation_space = Box(-np.inf, np.inf, (len(policy["signals"]) - 1,), np.float64)
        self.single_action_space = Box(self._episodes.low, self._episodes.high, dtype=np.float64)
        self.observation_space = batch_space(self.single_observation_space, num_envs)
        self.action_space = batch_space(self.single_action_space, num_envs)

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Numbers, dict[str, Any]]:
        """A seed gives the scenario's replicates under that seed, and settles the seeds of the episodes after it."""
        super().reset(seed=whole("seed", seed, 0, 2**63 - 1))
        if options:
            raise ValueError("this environment takes no options; its replicates start and end together")
        self._is_over = None
        signals, day, self._is_over = self._episodes.reset(
            int(self.np_random.integers(_SEEDS)) if seed is None else seed
        )
        return signals[:, :-1].copy(), self._info(day)

    def step(self, actions: Numbers) -> tuple[Numbers, NDArray[Any], NDArray[Any], NDArray[Any], dict[str, Any]]:
        if self._is_over is None:
            raise ResetNeeded("call reset() before step()")
        nobody = np.zeros(self.num_envs, np.bool_)
        if self._is_over:
            observations, info = self.reset()
            return observations, np.zeros(self.num_envs), nobody, nobody.copy(), info
        low, high = self._episodes.low, self._episodes.high
        levers = lever_rows(actions, self.num_envs, len(low))
        if not np.all((levers >= low) & (levers <= high)):
            raise ValueError(f"an action must be from {low} to {high}; see gymnasium's ClipAction")
        self._is_over = None
        signals, day, self._is_over = self._episodes.step(levers)
        truncated = np.full(self.num_envs, self._is_over)
        return signals[:, :-1].copy(), signals[:, -1].copy(), nobody, truncated, self._info(day)

    def close_extras(self, **_: Any) -> None:
        self._is_over = None
        self._episodes.close()

    def _info(self, day: float) -> dict[str, Any]:
        return {"day": np.full(self.num_envs, day), "_day": np.ones(self.num_envs, np.bool_)}


class SingleEpidemicEnv(gymnasium.Env[Numbers, Numbers]):
    """One replicate of an `EpidemicEnv`, for libraries that take a plain environment. It has the same `options`."""

    def __init__(self, scenario: Scenario, *, reward: str, **options: Any) -> None:
        self._vector = EpidemicEnv(scenario, 1, reward=reward, **options)
        self.observation_space = self._vector.single_observation_space
        self.action_space = self._vector.single_action_space

    def reset(
        self, *, seed: int | None = None, options: dict[str, Any] | None = None
    ) -> tuple[Numbers, dict[str, Any]]:
        super().reset(seed=seed)
        own = int(self.np_random.integers(_SEEDS)) if seed is None else seed
        observations, info = self._vector.reset(seed=own, options=options)
        return observations[0], {"day": float(info["day"][0])}

    def step(self, action: Numbers) -> tuple[Numbers, float, bool, bool, dict[str, Any]]:
        if self._vector._is_over:
            raise ResetNeeded("the episode has ended; call reset()")
        observations, rewards, _, truncated, info = self._vector.step(np.reshape(action, (1, -1)))
        return observations[0], float(rewards[0]), False, bool(truncated[0]), {"day": float(info["day"][0])}

    def close(self) -> None:
        self._vector.close()


gymnasium.register("epiloop/Epidemic-v0", "epiloop.gym:SingleEpidemicEnv", vector_entry_point="epiloop.gym:EpidemicEnv")


def _episodes(
    source: Source,
    replicates: int,
    client: Client | None,
    kafka: Mapping[str, Any] | None,
    threads: int | None,
    timeout: float,
) -> LocalEpisodes | ServedEpisodes:
    has_fit = bool(source.parsed().get("fit"))
    if has_fit and (client or kafka):
        raise ValueError("an environment with a fit runs only on this machine; give it no client")
    fits_a_server = replicates <= MOST_ON_A_SERVER and not has_fit
    if client or kafka or (fits_a_server and os.environ.get("EPILOOP_SERVER")):
        return ServedEpisodes(source, replicates, client or Client(), kafka, timeout)
    try:
        return LocalEpisodes(
            source, order_for(source, replicates=replicates, threads=threads, controllers=[CONTROLLER])
        )
    except JavaError as missing:
        if not fits_a_server:
            raise
        try:
            return ServedEpisodes(source, replicates, Client(), None, timeout)
        except EpiloopError as error:
            raise missing if error.status is None else error from None


def _parsed(source: Source) -> Any:
    try:
        return source.parsed()
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 0
        raise InvalidScenarioError([Problem(line, "", str(error.problem))]) from None


def _prepared(scenario: Any, reward: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The scenario and its external policy, which now has the reward as its last signal."""
    policies = scenario.get("policies") if isinstance(scenario, dict) else None
    external = [each for each in policies or [] if isinstance(each, dict) and each.get("type") == "external"]
    if len(external) != 1 or not isinstance(external[0].get("signals"), dict):
        raise ValueError("the scenario needs exactly one policy of type external, with its signals")
    several = [key for key in ("variants", "sweep", "solve", "optimise") if scenario.get(key)]
    if several or (scenario.get("simulation") or {}).get("precision"):
        raise ValueError(f"an environment is one variant of a fixed size; remove '{(several or ['precision'])[0]}'")
    external[0].update(controller=CONTROLLER, memory=0, signals={**external[0]["signals"], "(reward)": reward})
    return scenario, external[0]
