#!/usr/bin/env python3
"""Sets the cost that `epiloop validate` forecasts beside the time that `epiloop simulate` takes on one thread.

It checks the examples, or else the scenario files that it is given, and fails if a forecast is more than 3 times
too high or too low. The time is that from the forecast to the last replicate, and counts as 1 s if it is less, as
the forecast does. "All threads" is the processor time of the whole JVM meanwhile, with its compiler and collector.
Needs Linux and an idle machine; --busy makes it busy while `validate` runs.
"""

import argparse
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FACTOR = 3
SECONDS = {"s": 1, "min": 60, "hour": 3600, "day": 86_400}
FORECAST = re.compile(r"Rough cost.*?([\d,]+) (s|min|hour|day)s? of one core")
FIT = re.compile(r"The fit comes on top.*?roughly ([\d,]+) (s|min|hour|day)s?(?: for each (\d+) particles)?")
PARTICLES = re.compile(r"fitting: .*?([\d,]+) particles")


@dataclass(frozen=True)
class Clocks:
    wall: float
    all_threads: float


def clocks(process: int) -> Clocks:
    fields = Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()
    return Clocks(time.monotonic(), (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK"))


@contextmanager
def busy(processes: int) -> Iterator[None]:
    """Each process spins until it is stopped, or for a minute."""
    spin = "import time\nend = time.monotonic() + 60\nwhile time.monotonic() < end: pass"
    spinning = [subprocess.Popen([sys.executable, "-c", spin]) for _ in range(processes)]
    try:
        yield
    finally:
        for process in spinning:
            process.terminate()
            process.wait()


def seconds(found: re.Match[str]) -> float:
    return int(found[1].replace(",", "")) * SECONDS[found[2]]


def forecast_seconds(validated: str, simulated: str) -> float:
    """A fit's cost may be quoted for so many particles. It is then scaled to the last number that the run reported."""
    main, fit, particles = FORECAST.search(validated), FIT.search(validated), PARTICLES.findall(simulated)
    assert main
    if not fit:
        return seconds(main)
    scale = int(particles[-1].replace(",", "")) / int(fit[3]) if fit[3] and particles else 1
    return seconds(main) + scale * seconds(fit)


def validate(command: list[str], arguments: list[str]) -> tuple[str, float]:
    """What it printed, and how long that took."""
    started = time.monotonic()
    done = subprocess.run([*command, "validate", *arguments], capture_output=True, text=True, check=False)
    if not FORECAST.search(done.stdout):
        raise RuntimeError((done.stdout + done.stderr).strip())
    return done.stdout, time.monotonic() - started


def simulate(command: list[str], arguments: list[str]) -> tuple[str, Clocks]:
    """The run is stopped once its last replicate has ended, because its output files are not needed."""
    said = []
    start = None
    with tempfile.TemporaryDirectory() as folder:
        line = [*command, "simulate", *arguments, "--threads", "1", "--out", f"{folder}/out"]
        with subprocess.Popen(line, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:
            for text in process.stderr or ():
                said.append(text)
                if FORECAST.search(text):
                    start = clocks(process.pid)
                elif start and ", took " in text and ";" not in text:
                    end = clocks(process.pid)
                    process.terminate()
                    return "".join(said), Clocks(end.wall - start.wall, end.all_threads - start.all_threads)
    raise RuntimeError("".join(said).strip())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="scenario files (default: the examples)")
    parser.add_argument("--replicates", help="of each variant, in place of the scenario's")
    parser.add_argument("--command", default=shlex.quote(str(ROOT / "epiloop")), help="how to start epiloop")
    parser.add_argument("--busy", type=int, default=0, metavar="N", help="processes that compete with the pilot")
    options = parser.parse_args()
    command = shlex.split(options.command)
    misses = 0
    print(f"{'scenario':<44}{'validate':>9}{'forecast':>9}{'measured':>9}{'ratio':>7}{'all threads':>12}")
    for file in options.files or sorted((ROOT / "examples").rglob("*.yaml")):
        name = f"{file.resolve().parent.name}/{file.stem}"
        arguments = [str(file), *(["--replicates", options.replicates] if options.replicates else [])]
        try:
            with busy(options.busy):
                validated, waited = validate(command, arguments)
            simulated, taken = simulate(command, arguments)
        except RuntimeError as error:
            is_external = "this scenario has an external controller" in str(error)
            misses += not is_external
            print(f"{name:<44} {'needs its external controller' if is_external else error}", flush=True)
            continue
        forecast = forecast_seconds(validated, simulated)
        ratio = forecast / max(1, taken.wall)
        is_miss = not 1 / FACTOR <= ratio <= FACTOR
        misses += is_miss
        print(
            f"{name:<44}{waited:>7.1f} s{forecast:>7.0f} s{taken.wall:>7.1f} s{ratio:>7.2f}"
            f"{taken.all_threads:>10.1f} s{'  MISS' if is_miss else ''}",
            flush=True,
        )
    return 1 if misses else 0


if __name__ == "__main__":
    sys.exit(main())
