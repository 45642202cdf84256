"""The life of the Java process behind simulate."""

import json
import multiprocessing
import os
import shutil
import signal
import subprocess
import sys

import epiloop
import pytest
from epiloop._engine import _IDLE

# It prints the id of its Java process once that is at work on a run that takes minutes.
ENDLESS = """
import json, logging, sys, epiloop
from epiloop._engine import Engine
sir = json.loads(sys.argv[1])
sir["variants"] = {"a": {"parameters": {"beta": 0.3}}}
engine = Engine.borrow()
engine.give_back()
# The note on the parameter comes once Java has read the scenario.
logging.getLogger("epiloop").addFilter(lambda note: print(engine._process.pid, flush=True))
try:
    epiloop.simulate(sir, parameters={"beta": 1}, replicates=10_000_000)
except KeyboardInterrupt:
    print("interrupted", flush=True)
    input()
    print(len(epiloop.simulate(sir).outcomes()))
"""


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True, check=False).stdout
    return state.strip()[:1] not in ("", "Z")


@pytest.fixture
def busy(sir):
    command = [sys.executable, "-c", ENDLESS, json.dumps(sir)]
    with subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
        # A shell's background job would inherit that it ignores interrupts.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as python:
        try:
            java = int(python.stdout.readline())
            assert is_running(java)
            yield python, java
        finally:
            python.kill()


def test_an_interrupt_stops_java_and_the_next_run_works(busy):
    python, java = busy

    python.send_signal(signal.SIGINT)

    assert python.stdout.readline() == "interrupted\n"
    assert not is_running(java)
    assert python.communicate("\n", timeout=120)[0] == "50\n"


def test_java_ends_when_python_is_killed(busy, until):
    python, java = busy

    python.kill()

    until(lambda: not is_running(java))


def test_one_process_serves_run_after_run_and_is_replaced_if_it_dies(sir):
    epiloop.simulate(sir)
    java = _IDLE[0]._process
    with pytest.raises(epiloop.InvalidScenarioError):
        epiloop.simulate(sir | {"version": 99})
    epiloop.simulate(sir)
    assert [each._process for each in _IDLE] == [java]

    java.kill()
    java.wait()

    assert len(epiloop.simulate(sir).outcomes()) == 50


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_child_leaves_its_parents_process_alone(sir):
    expected = epiloop.simulate(sir).outcomes()
    java = _IDLE[0]._process

    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(epiloop.simulate, [sir]).get(120).outcomes().equals(expected)

    assert epiloop.simulate(sir).outcomes().equals(expected)
    assert _IDLE[0]._process is java


def test_what_the_jvm_prints_does_not_disturb_a_run(sir, monkeypatch):
    monkeypatch.setenv("EPILOOP_JAVA_OPTS", "-verbose:class")

    assert len(epiloop.simulate(sir).outcomes()) == 50


def test_a_lack_of_memory_says_what_helps(town, monkeypatch):
    scenario = town("idle")
    scenario["model"]["population"] = 5_000_000
    monkeypatch.setenv("EPILOOP_JAVA_OPTS", "-Xmx64m")

    with pytest.raises(epiloop.RunFailedError, match=r"ran out of memory.*EPILOOP_JAVA_OPTS=-Xmx"):
        epiloop.simulate(scenario, replicates=1, controllers={"idle": lambda step: 0})


def test_missing_java_is_named_with_a_remedy(sir, monkeypatch, tmp_path):
    for tool in ("dirname", "readlink", "grep"):
        (tmp_path / tool).symlink_to(shutil.which(tool))
    monkeypatch.delenv("JAVA_HOME", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))

    with pytest.raises(epiloop.JavaError, match=r"^Java is missing.*\n.*Java 17 or later.*apt install"):
        epiloop.simulate(sir)
    command = subprocess.run([sys.executable, "-m", "epiloop", "examples"], capture_output=True, text=True, check=False)
    assert (command.returncode, command.stderr) == (1, "epiloop: Java is missing; install version 17 or later\n")


@pytest.mark.parametrize("release", ['JAVA_VERSION="11.0.2"\n', None])
def test_old_java_is_named_with_its_place(sir, monkeypatch, tmp_path, release):
    """A version manager's shim has no release file beside it."""
    java = tmp_path / "bin/java"
    java.parent.mkdir()
    java.write_text("#!/bin/sh\necho java.lang.UnsupportedClassVersionError >&2\nexit 1\n")
    java.chmod(0o755)
    if release:
        (tmp_path / "release").write_text(release)
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))

    with pytest.raises(epiloop.JavaError, match="too old") as error:
        epiloop.simulate(sir)
    assert os.fspath(tmp_path) in str(error.value)
