"""Times simulators in turns, so that a change in the machine's speed reaches them alike.

A contestant is a process. It reads a number of replicates from each line of its input, and answers with a JSON line:
the seconds that they took, and one watched value of each.
"""

import json
import os
import statistics
import subprocess
import time


class Contestant:
    def __init__(self, name: str, command: list[str], cores: int = 1, skipped: int = 0) -> None:
        """It runs on the last cores but those that are skipped."""
        self.name = name
        self.values: list[float] = []
        self.costs: list[float] = []
        self.count = 1
        chosen = ",".join(map(str, sorted(os.sched_getaffinity(0), reverse=True)[skipped : skipped + cores]))
        launched = time.perf_counter()
        self._process = subprocess.Popen(
            ["taskset", "-c", chosen, *command], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1
        )
        self._ask()
        self.startup = time.perf_counter() - launched

    def _ask(self) -> float:
        assert self._process.stdin and self._process.stdout
        print(self.count, file=self._process.stdin)
        reply = self._process.stdout.readline()
        if not reply:
            raise SystemExit(f"{self.name} ended early")
        seconds, values = json.loads(reply)
        self.values += values
        return float(seconds)

    def warm_up(self, turn_seconds: float, fewest: int, for_seconds: float) -> None:
        """Warms the simulator up, and finds how many replicates fill one timed turn."""
        self.count = fewest
        spent = 0.0
        while spent < for_seconds:
            seconds = self._ask()
            spent += seconds
            self.count = max(fewest, min(round(self.count * turn_seconds / seconds), 50 * self.count))

    def take_turn(self) -> None:
        self.costs.append(self._ask() / self.count)

    def close(self) -> None:
        self._process.communicate()


def spread(values: list[float]) -> str:
    """The median, with the least and the greatest."""
    middle, low, high = (f"{float(f'{x:.3g}'):g}" for x in (statistics.median(values), min(values), max(values)))
    return f"{middle} ({low} to {high})"


def ratios(slow: Contestant, fast: Contestant) -> list[float]:
    return [a / b for a, b in zip(slow.costs, fast.costs, strict=True)]
