"""The epiloop command from launch to exit, and the route through Kafka against `simulate`."""

import filecmp
import json
import os
import shutil
import subprocess
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from contest import spread
from country import Country
from engines import ROOT, TARGET, write
from models import MODELS

EPILOOP = str(ROOT / "epiloop")
OUT = TARGET / "out"
WARM_UP = 16_384
WEEKLY_PID = "  - {type: pid, every: 7, signal: known_active, lever: lockdown, target: 20, kp: 0.1, kd: 2, max: 0.9}"


def launch_to_exit(*arguments: str | Path) -> float:
    started = time.perf_counter()
    subprocess.run([EPILOOP, *arguments, "--out", OUT], check=True, capture_output=True)
    return time.perf_counter() - started


def simulation_seconds(replicates: int, *arguments: str | Path) -> float:
    launch_to_exit(*arguments, "--replicates", str(replicates))
    return float(json.loads((OUT / "run.json").read_text())["simulation_seconds"])


@contextmanager
def _serve() -> Iterator[str]:
    with tempfile.TemporaryDirectory() as data:
        command = [EPILOOP, "serve", "--port", "0", "--data", data]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
            try:
                assert server.stdout
                yield server.stdout.readline().split()[-1]
            finally:
                server.terminate()


def launches(turns: int) -> None:
    small = write("small", MODELS["sir"].scenario("exact"))
    with tempfile.TemporaryDirectory() as data:
        first, *later = (launch_to_exit("run", small, "--data", data) for _ in range(3))
    print(f"run on an embedded platform, seconds: {first:.1f} in a new data folder, then {spread(later)}")
    with _serve() as url:
        launch_to_exit("run", small, "--server", url)
        pairs = [
            (launch_to_exit("simulate", small), launch_to_exit("run", small, "--server", url)) for _ in range(turns)
        ]
    print(f"simulate, seconds: {spread([local for local, _ in pairs])}")
    print(f"run on serve, seconds: {spread([remote for _, remote in pairs])}")
    print(f"run on serve, times simulate: {spread([remote / local for local, remote in pairs])}", flush=True)


def _meters(url: str) -> dict[str, float]:
    """Each meter, summed over its labels."""
    totals: dict[str, float] = {}
    with urllib.request.urlopen(urllib.request.Request(url + "/q/metrics", headers={"Accept": "text/plain"})) as reply:
        for line in reply.read().decode().splitlines():
            if line.startswith("epiloop_"):
                name = line.split("{")[0].split()[0]
                totals[name] = totals.get(name, 0) + float(line.split()[-1])
    return totals


def _per_batch(before: dict[str, float], after: dict[str, float]) -> str:
    def rise(name: str) -> float:
        return after.get("epiloop_" + name, 0) - before.get("epiloop_" + name, 0)

    batches = rise("runs_batches_sent_total")
    figures = {
        "replicates": rise("worker_replicates_total"),
        "kB of results": rise("worker_result_bytes_total") / 1000,
        "ms in metrics-service": 1000 * rise("results_storing_seconds_sum"),
        "requests": rise("controller_requests_seconds_count"),
        "kB of requests": rise("controller_request_bytes_total") / 1000,
        "ms in the controller": 1000 * rise("controller_requests_seconds_sum"),
    }
    return f"{batches:.0f} batches, each " + ", ".join(f"{x / batches:.1f} {unit}" for unit, x in figures.items())


def kafka(run_seconds: float) -> None:
    """Times both routes on the same replicates, as many as take `simulate` at least `run_seconds`."""
    policy_a = ROOT / "examples/track-and-test.yaml"
    pid = TARGET / "pid.yaml"
    pid.write_text("\n".join(WEEKLY_PID if "on_off" in line else line for line in policy_a.read_text().splitlines()))
    cases = {"SEIRD": write("seird", MODELS["seird"].scenario("exact")), "policy A": policy_a, "weekly PID": pid}
    with _serve() as url:
        warm = {name: simulation_seconds(WARM_UP, "run", path, "--server", url) for name, path in cases.items()}
        for name, scenario in cases.items():
            replicates, local = round(WARM_UP * run_seconds / warm[name]), 0.0
            while local < run_seconds:
                replicates = round(replicates * 1.15 * (run_seconds / local if local else 1.8))
                local = simulation_seconds(replicates, "simulate", scenario)
            before = _meters(url)
            remote = simulation_seconds(replicates, "run", scenario, "--server", url)
            print(f"{name}: {local / remote:.0%} through Kafka ({replicates} replicates, {local} s and {remote} s)")
            print("  " + _per_batch(before, _meters(url)), flush=True)


def _on_one_core(*arguments: str | Path) -> tuple[float, float]:
    """The seconds from launch to exit in a 2 GB heap, and the peak memory in MB."""
    command = ["taskset", "-c", str(max(os.sched_getaffinity(0))), EPILOOP, *arguments]
    settings = os.environ | {"EPILOOP_JAVA_OPTS": "-Xmx2g"}
    started = time.perf_counter()
    with subprocess.Popen(command, env=settings, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"epiloop {' '.join(map(str, arguments))} failed")
    return time.perf_counter() - started, usage.ru_maxrss / 1000


def growth(turns: int) -> None:
    for regions in (300, 3000):
        scenario = Country(regions, 3).write(TARGET / f"country-{regions}x3", "binomial")
        checking = spread([_on_one_core("validate", scenario)[0] for _ in range(turns)])
        seconds, memory = _on_one_core("simulate", scenario, "--replicates", "64", "--out", OUT)
        print(f"{regions}x3: validate {checking} s; 64 replicates {seconds:.1f} s and {memory:.0f} MB", flush=True)


def regions_through_kafka(turns: int) -> None:
    """The first turn meets a `serve` that has run nothing yet."""
    scenario = Country(300, 3).write(TARGET / "country-300x3", "binomial")
    with tempfile.TemporaryDirectory() as kept, _serve() as url:
        for turn in range(turns):
            local = simulation_seconds(1000, "simulate", scenario)
            shutil.copytree(OUT, kept, dirs_exist_ok=True)
            remote = simulation_seconds(1000, "run", scenario, "--server", url)
            print(f"300x3, run {turn + 1}: {local / remote:.0%} through Kafka ({local} s and {remote} s)", flush=True)
            for name in ("outcomes.csv", "series.csv", "report.html"):
                if not filecmp.cmp(OUT / name, Path(kept, name), shallow=False):
                    raise SystemExit(f"{name} differs between the two routes")
