"""Several people serve one name. Each controller holds its lever at a level of its own, which shows who decided."""

import json
import os
import subprocess
import sys
import threading
import uuid
from contextlib import contextmanager

import epiloop
import httpx
import numpy as np
import pytest
from confluent_kafka import Consumer, Producer
from epiloop._loop_pb2 import CaseCounts, Decisions
from epiloop.gym import EpidemicEnv

SERVE = """
import sys, epiloop
level = float(sys.argv[2])
controller = epiloop.Controller(sys.argv[1], lambda step: level)
with controller.serving():
    print(getattr(controller, "fingerprint", ""), flush=True)
    sys.stdin.read()
"""


@pytest.fixture
def name():
    return f"shared-{uuid.uuid4().hex[:8]}"


@pytest.fixture
def scenario(sir, name):
    policy = {"type": "external", "controller": name, "every": 10, "signals": {"infectious": "I"}}
    return sir | {
        "policies": [policy | {"levers": {"lockdown": {"min": 0, "max": 1}}}],
    }


@pytest.fixture
def user(client, monkeypatch):
    def connect(owner):
        monkeypatch.setenv("EPILOOP_OWNER", owner)
        return epiloop.Client(client.server)

    return connect


@pytest.fixture
def served_by(client, name):
    """Serves in another process, and gives the fingerprint."""

    @contextmanager
    def serve(owner, level):
        with subprocess.Popen(
            [sys.executable, "-c", SERVE, name, str(level)],
            env=os.environ | {"EPILOOP_SERVER": client.server, "EPILOOP_OWNER": owner},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        ) as process:
            yield process.stdout.readline().strip()

    return serve


@contextmanager
def speaking_the_protocol_of_the_first_release(client, name, level):
    where = httpx.put(f"{client.server}/api/v1/controllers/{name}").json()
    producer = Producer({"bootstrap.servers": where["kafka"]})
    consumer = Consumer({"bootstrap.servers": where["kafka"], "group.id": where["topic"]})
    consumer.subscribe([where["topic"]])
    stop = threading.Event()

    def answer():
        while not stop.is_set():
            if (record := consumer.poll(0.1)) is not None and not record.error():
                request = CaseCounts.FromString(record.value())
                reply = Decisions(request_id=request.request_id, levers=[level] * len(request.replicates))
                producer.produce(
                    where["decisions_topic"], reply.SerializeToString(), request.request_id, request.reply_partition
                )
                producer.flush(5)

    thread = threading.Thread(target=answer)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()
        consumer.close()


def levels(run):
    """The lever's levels over all days and replicates."""
    series = run.wait(progress=False, timeout=240).series().query("name == 'lockdown' and day > 0")
    return set(np.round([*series.q025, *series.q975], 9))


def recorded(run, folder):
    run.save(folder)
    return json.loads((folder / "run.json").read_text()).get("controllers")


def test_two_people_under_one_name_each_decide_their_own_runs(user, served_by, scenario, name, tmp_path):
    with served_by("ann@lab", 0.25) as anns, served_by("bob@lab", 0.75):
        of_ann, of_bob = user("ann@lab").submit(scenario), user("bob@lab").submit(scenario)

        assert (levels(of_ann), levels(of_bob)) == ({0.25}, {0.75})
        assert recorded(of_ann, tmp_path) == {name: {"fingerprint": anns, "owner": "ann@lab"}}
        assert of_ann.status().notes == ()
        assert levels(user("ann@lab").submit(tmp_path / "run.json")) == {0.25}


def test_the_command_and_python_agree_on_the_owner(client, served_by, scenario, root, tmp_path):
    (tmp_path / "s.json").write_text(json.dumps(scenario))
    with served_by("", 0.25), served_by("bob@lab", 0.75):
        command = [root / "epiloop", "run", tmp_path / "s.json", "--server", client.server, "--out", tmp_path]
        subprocess.run(command, check=True, timeout=120)

    assert levels(client.runs()[0]) == {0.25}


def test_a_third_person_must_choose(user, served_by, scenario, name):
    with served_by("ann@lab", 0.25) as anns, served_by("bob@lab", 0.75) as bobs:
        eve = user("eve@lab")
        before = len(eve.runs())

        with pytest.raises(epiloop.EpiloopError, match=f"{anns} of ann@lab, {bobs} of bob@lab.*controllers=") as error:
            eve.submit(scenario)

        assert (error.value.status, len(eve.runs())) == (409, before)
        assert levels(eve.submit(scenario, controllers={name: bobs})) == {0.75}


def test_two_processes_of_one_account_each_use_the_controller_that_they_serve(user, served_by, scenario, name):
    ann = user("ann@lab")
    with served_by("ann@lab", 0.25), epiloop.Controller(name, lambda _: 0.5, ann).serving():
        assert levels(ann.submit(scenario)) == {0.5}


def test_a_run_is_bound_when_a_controller_appears_and_says_whose_it_is(
    user, served_by, scenario, name, until, tmp_path
):
    run = user("eve@lab").submit(scenario)
    until(lambda: run.status().waiting_for == f"the external controller {name}")

    with served_by("bob@lab", 0.75) as bobs:
        assert levels(run) == {0.75}

    assert recorded(run, tmp_path) == {name: {"fingerprint": bobs, "owner": "bob@lab"}}
    assert run.status().waiting_for is None
    assert f"{bobs} of bob@lab" in run.status().notes[0]


def test_a_run_that_has_been_answered_waits_for_the_same_function(user, served_by, scenario, until):
    ann = user("ann@lab")
    with served_by("ann@lab", 0.25) as first:
        run = ann.submit(scenario | {"policies": [scenario["policies"][0] | {"every": 0.25}]}, replicates=8000)
        until(lambda: run.status().replicates_done > 0)
    until(lambda: first in (run.status().waiting_for or ""))

    with served_by("ann@lab", 0.5):
        assert levels(ann.submit(scenario)) == {0.5}
        assert run.status().state == "running"
    with served_by("ann@lab", 0.25):
        assert levels(run) == {0.25}


def test_a_controller_without_a_fingerprint_decides_its_own_runs_and_no_others(client, user, served_by, scenario, name):
    with speaking_the_protocol_of_the_first_release(client, name, 0.5):
        anonymous = httpx.post(f"{client.server}/api/v1/runs", content=json.dumps(scenario)).json()["id"]
        assert levels(epiloop.Run(client, anonymous)) == {0.5}

        with served_by("ann@lab", 0.25):
            assert levels(user("ann@lab").submit(scenario)) == {0.25}
            assert httpx.post(f"{client.server}/api/v1/runs", content=json.dumps(scenario)).status_code == 409
            assert levels(user("eve@lab").submit(scenario, controllers={name: "none"})) == {0.5}


def test_bad_names_are_refused(client, user, scenario, name):
    with pytest.raises(epiloop.EpiloopError, match="a fingerprint is 1 to 64"):
        epiloop.Controller(name, print, client, fingerprint="two words").serve()
    with pytest.raises(epiloop.EpiloopError, match="no control character"):
        user("ann\x1b[2J").submit(scenario)
    with pytest.raises(epiloop.EpiloopError, match=f"no external controller typo, only {name}"):
        client.submit(scenario, controllers={"typo": "v1"})


def test_a_controller_and_an_environment_find_the_broker_of_a_restarted_server(serve_again, scenario, name):
    with serve_again() as first:
        kept = epiloop.Client(first.server)
        serving = epiloop.Controller(name, lambda _: 0.25, kept).serving()
        serving.__enter__()
        env = EpidemicEnv(scenario, 4, reward="lockdown", client=kept, timeout=60)
        env.reset(seed=1)
        env.step(np.full((4, 1), 0.5))
    try:
        with serve_again() as second:
            assert levels(second.submit(scenario)) == {0.25}
            assert env.step(np.full((4, 1), 0.75))[1].tolist() == [0.75] * 4
    finally:
        serving.__exit__(None, None, None)
        env.close()
