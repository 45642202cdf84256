"""Learns a lockdown policy for examples/external-controller.yaml by the cross-entropy method."""

import epiloop
import numpy as np
from epiloop.gym import EpidemicEnv
from numpy.typing import NDArray

SCENARIO = epiloop.example("external-controller")
ENVS = 128


def returns(env: EpidemicEnv, weights: NDArray[np.float64], seed: int) -> NDArray[np.float64]:
    """One episode in each environment, under a linear policy of its own."""
    signals, _ = env.reset(seed=seed)
    total, truncated = np.zeros(ENVS), np.zeros(ENVS, np.bool_)
    while not truncated.all():
        features = np.column_stack([np.ones(ENVS), signals / [300, 10_000]])
        lockdown = np.clip((weights * features).sum(axis=1, keepdims=True), 0, 0.8)
        signals, reward, _, truncated, _ = env.step(lockdown)
        total += reward
    return total


def learn(env: EpidemicEnv, generations: int = 8) -> NDArray[np.float64]:
    random = np.random.default_rng(1)
    mean, spread = np.zeros(3), np.ones(3)
    for generation in range(generations):
        weights = random.normal(mean, spread, (ENVS, 3))
        best = weights[np.argsort(returns(env, weights, seed=generation))[-ENVS // 8 :]]
        mean, spread = best.mean(axis=0), best.std(axis=0)
    return mean


if __name__ == "__main__":
    env = EpidemicEnv(SCENARIO, ENVS, reward="welfare")
    for name, weights in {"doing nothing": np.zeros(3), "the learnt policy": learn(env)}.items():
        fresh = returns(env, weights, seed=1000)
        print(f"{name}: {fresh.mean():.2f} +- {1.96 * fresh.std(ddof=1) / ENVS**0.5:.2f}")
    env.close()
