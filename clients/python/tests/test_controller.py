import os
import subprocess
import sys

import epiloop
import numpy as np
import pytest

BUILT_IN = {"type": "on_off", "signal": "I", "on_above": 100, "off_below": 40, "lever": "lockdown", "high": 0.8}


def external(name):
    return {
        "type": "external",
        "controller": name,
        "signals": {"infectious": "I"},
        "levers": {"lockdown": {"min": 0, "max": 0.8}},
        "memory": 1,
        "settings": {"on_above": 100, "off_below": 40},
    }


def assert_same_bytes(one, other, folder):
    for name, run in (("one", one), ("other", other)):
        run.wait(progress=False, timeout=240).save(folder / name)
    assert one.outcomes().switches.max() > 1
    for name in ("outcomes.csv", "series.csv"):
        assert (folder / "one" / name).read_bytes() == (folder / "other" / name).read_bytes()


def test_a_controller_that_is_killed_and_restarted_gives_the_bytes_of_the_built_in(client, sir, root, tmp_path, until):
    def start():
        return subprocess.Popen(
            [sys.executable, "-c", "import epiloop, on_off; epiloop.Controller('mortal', on_off.on_off).serve()"],
            cwd=root / "clients/python/examples",
            env=os.environ | {"EPILOOP_SERVER": client.server},
        )

    run = client.submit(sir | {"policies": [external("mortal")]}, replicates=5000)
    until(lambda: run.status().stage == "waiting for the external controller mortal")
    with pytest.raises(epiloop.EpiloopError, match="call wait"):
        run.outcomes()
    controller = start()
    try:
        until(lambda: run.status().replicates_done > 0)
        controller.kill()
        controller.wait()
        until(lambda: run.status().stage is not None)
        assert 0 < run.status().replicates_done < 5000
        controller = start()

        assert_same_bytes(run, client.submit(sir | {"policies": [BUILT_IN]}, replicates=5000), tmp_path)
    finally:
        controller.kill()
        controller.wait()


def test_holds_spare_requests_and_change_nothing(client, sir, tmp_path):
    first_days = []

    def holding(step):
        on = np.where(step.memory[:, 0], step["infectious"] >= 40, step["infectious"] > 100)
        step.memory[:, 0] = on
        step.hold_low[on], step.hold_high[~on], step.hold_until[:] = 40, 100, np.inf
        first_days.append(len(set(step.day)))
        return 0.8 * on

    with epiloop.Controller("holding", holding, client).serving():
        run = client.submit(sir | {"policies": [external("holding")]})
        assert_same_bytes(run, client.submit(sir | {"policies": [BUILT_IN]}), tmp_path)
    assert max(first_days) > 1, "replicates that run under holds ask on different days"


def test_a_bad_answer_fails_the_run_with_its_cause(client, sir):
    answers = [lambda _: 0.9, lambda _: np.nan, lambda _: None, lambda _: [0, 0], lambda step: step["typo"]]
    causes = [
        "to 0.9, and its range is 0 to 0.8",
        "to NaN",
        "not None",
        r"shape \(50, 1\)",
        "KeyError.*no signal 'typo'",
    ]

    with epiloop.Controller("faulty", lambda step: answers[int(step.settings["case"])](step), client).serving():
        for case, cause in enumerate(causes):
            run = client.submit(sir | {"policies": [external("faulty") | {"settings": {"case": case}}]})
            with pytest.raises(epiloop.RunFailedError, match="controller faulty.*" + cause):
                run.wait(progress=False, timeout=120)


def test_two_runs_that_wait_for_a_controller_leave_room_for_a_third(client, sir, until):
    waiting = []
    try:
        for _ in range(2):
            waiting.append(client.submit(sir | {"policies": [external("absent")]}, replicates=1_000_000))
            until(lambda: waiting[-1].status().stage == "waiting for the external controller absent")

        assert len(client.submit(sir).wait(progress=False, timeout=120).outcomes()) == 50
    finally:
        for run in waiting:
            run.delete()


def test_the_example_runs(root):
    script = root / "clients/python/examples/on_off.py"

    assert "welfare" in subprocess.check_output([sys.executable, script], text=True, timeout=240)


@pytest.mark.parametrize("model", ["compartments", "network"])
def test_a_function_gives_the_same_bytes_with_and_without_kafka(client, sir, town, model, tmp_path):
    def decide(step):
        step.memory[:, 0] = 0.5 * step.memory[:, 0] + step["infectious"] / 1000
        return np.minimum(0.8, step.memory[:, 0] * (step.replicate % 3) + step.day / 1000)

    scenario = sir | {"policies": [external("both-ways")]} if model == "compartments" else town("both-ways")

    epiloop.simulate(scenario, replicates=300, controllers={"both-ways": decide}).save(tmp_path / "local")
    with epiloop.Controller("both-ways", decide, client).serving():
        served = client.submit(scenario, replicates=300).wait(progress=False, timeout=240)
    served.save(tmp_path / "served")

    assert served.outcomes().switches.min() > 1
    for name in ("outcomes.csv", "series.csv"):
        assert (tmp_path / "local" / name).read_bytes() == (tmp_path / "served" / name).read_bytes()


def test_a_controller_by_region_that_starts_late_gives_the_bytes_of_the_built_in(client, sir, tmp_path, until):
    """All 40 first requests are lost. Repeated one timeout after another, they would take 80 s."""
    regions = sir | {
        "strata": {"region": [f"r{i}" for i in range(40)]},
        "model": {
            "compartments": {"S.region": 130, "I.region": 70},
            "levers": {"lockdown.region": 0},
            "transitions": {
                "infection": "S.region -> I.region @ 2 * (1 - lockdown.region) * S.region * I.region / 200",
                "recovery": "I.region -> S.region @ 0.8 * I.region",
            },
        },
        "outcomes": {"switches": "switches(lockdown.r7)"},
        "simulation": {"days": 8, "replicates": 8, "seed": 1},
    }
    theirs = external("regional") | {
        "signals": {"infectious": "I.region"},
        "levers": {"lockdown.region": {"min": 0, "max": 0.8}},
    }
    ours = BUILT_IN | {"signal": "I.region", "lever": "lockdown.region", "off_below": 100}

    def decide(step):
        step.memory[:, 0] = np.where(step["infectious"] == 100, step.memory[:, 0], step["infectious"] > 100)
        return 0.8 * step.memory[:, 0]

    run = client.submit(regions | {"policies": [theirs]})
    until(lambda: run.status().stage == "waiting for the external controller regional")
    with epiloop.Controller("regional", decide, client).serving():
        run.wait(progress=False, timeout=60)
    assert_same_bytes(run, client.submit(regions | {"policies": [ours]}), tmp_path)
