import socket
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import epiloop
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
def until():
    def wait(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.02)

    return wait
