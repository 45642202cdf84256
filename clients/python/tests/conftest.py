import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import epiloop
import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parents[3]


@contextmanager
def served(data, port):
    command = [ROOT / "epiloop", "serve", "--port", str(port), "--data", data]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            with epiloop.Client(server.stdout.readline().split()[-1]) as connected:
                yield connected
        finally:
            server.terminate()


@pytest.fixture(scope="session")
def client(tmp_path_factory):
    with served(tmp_path_factory.mktemp("data"), 0) as connected:
        yield connected


@pytest.fixture
def serve_again(tmp_path):
    """Each call starts a server on the same folder and HTTP port. Its broker gets a new port."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    return lambda: served(tmp_path / "data", port)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def sir():
    return {
        "version": 1,
        "parameters": {"beta": 0.3},
        "model": {
            "compartments": {"S": 1980, "I": 20, "R": 0},
            "levers": {"lockdown": 0},
            "transitions": {
                "infection": "S -> I @ beta * (1 - lockdown) * S * I / 2000",
                "recovery": "I -> R @ 0.1 * I",
            },
        },
        "outcomes": {"infected": "final(R)", "switches": "switches(lockdown)"},
        "simulation": {"days": 60, "replicates": 50, "seed": 1},
    }


@pytest.fixture
def town():
    """A network whose lockdown an external controller of the given name decides."""
    return lambda controller: {
        "version": 1,
        "model": {
            "type": "network",
            "population": 400,
            "graph": {"type": "random", "degree": 8},
            "contacts_per_day": 8,
            "transmission": 0.05,
            "latent": {"type": "exponential", "mean": 2},
            "infectious": {"type": "exponential", "mean": 6},
            "initial_infectious": 10,
            "levers": {"lockdown": 0},
        },
        "policies": [
            {
                "type": "external",
                "controller": controller,
                "every": 7,
                "signals": {"infectious": "I"},
                "levers": {"lockdown": {"min": 0, "max": 0.8}},
                "memory": 1,
            }
        ],
        "outcomes": {"switches": "switches(lockdown)"},
        "simulation": {"days": 35, "seed": 1},
    }


@pytest.fixture(scope="session")
def arrivals():
    """Fits the rate of a Poisson process to 68 and 72 arrivals in two weeks."""
    return lambda data: {
        "version": 1,
        "parameters": {"rate": {"type": "uniform", "min": 1, "max": 100}},
        "model": {"compartments": {"X": 0}, "levers": {"cut": 0}, "transitions": {"in": "-> X @ rate * (1 - cut)"}},
        "fit": {
            "data": data,
            "draws": 200,
            "observations": {"cases": {"of": "X", "new": True, "likelihood": {"type": "poisson"}}},
        },
        "outcomes": {"x": "final(X)"},
        "simulation": {"days": 28, "method": "euler", "step": 1, "seed": 1, "start_date": "2021-01-03"},
    }


@pytest.fixture(scope="session")
def cases():
    return pd.DataFrame({"cases": [68, 72]}, index=pd.to_datetime(["2021-01-10", "2021-01-17"]))


@pytest.fixture(scope="session")
def fitted(arrivals, cases):
    return epiloop.simulate(arrivals(cases))


@pytest.fixture(autouse=True)
def no_default_server(monkeypatch):
    monkeypatch.delenv("EPILOOP_SERVER", raising=False)


@pytest.fixture
def until():
    def wait(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.02)

    return wait
