"""What a controller's function sees, and how its answers become a reply."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from epiloop._loop_pb2 import CaseCounts, Decisions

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


def answer(request: CaseCounts, decide: Callable[[Step], ArrayLike]) -> Decisions:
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
        levers[rows] = lever_rows(decide(step), len(rows), levers.shape[1])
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
