"""Measures the Gymnasium environment's steps a second on the example external-controller, under random actions.

A step is a week of one replicate, and the resets count in the time. Give a server's URL to measure through Kafka.
"""

import statistics
import sys
import time
from contextlib import closing

import epiloop
from epiloop.gym import EpidemicEnv

WARM_UP_SECONDS = 5
ROUNDS = 5
ROUND_SECONDS = 1


def steps_a_second(env: EpidemicEnv, seconds: float) -> float:
    """Plays whole episodes."""
    steps, started = 0, time.perf_counter()
    while time.perf_counter() - started < seconds:
        env.reset()
        is_over = False
        while not is_over:
            actions = env.np_random.uniform(0, 0.8, (env.num_envs, 1))
            is_over = env.step(actions)[3][0]
            steps += env.num_envs
    return steps / (time.perf_counter() - started)


def main() -> None:
    client = epiloop.Client(sys.argv[1]) if len(sys.argv) > 1 else None
    for replicates in (256,) if client else (1, 256, 4096, 65536):
        made = EpidemicEnv(epiloop.example("external-controller"), replicates, reward="welfare", client=client)
        with closing(made) as env:
            env.reset(seed=1)
            steps_a_second(env, WARM_UP_SECONDS)
            rates = sorted(steps_a_second(env, ROUND_SECONDS) for _ in range(ROUNDS))
        median = statistics.median(rates)
        print(f"{replicates:6} replicates: {median:9,.0f} steps/s ({rates[0]:,.0f} to {rates[-1]:,.0f})")


if __name__ == "__main__":
    main()
