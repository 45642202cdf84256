import re
import subprocess
import sys
from contextlib import closing
from types import SimpleNamespace

import epiloop
import gymnasium
import numpy as np
import pytest
import yaml
from epiloop._episode import Episode
from epiloop._loop_pb2 import CaseCounts
from epiloop.gym import EpidemicEnv
from gymnasium.vector.utils import batch_space
from gymnasium.wrappers.vector import RecordEpisodeStatistics

ENVS = 5
STEPS = 30


def example_env(replicates=ENVS, **options):
    return closing(EpidemicEnv(epiloop.example("external-controller"), replicates, reward="welfare", **options))


@pytest.fixture(params=["here", "on a server"])
def env(request):
    with example_env(client=None if request.param == "here" else request.getfixturevalue("client")) as made:
        yield made


def play(env, seed, steps):
    env.action_space.seed(1)
    first, _ = env.reset(seed=seed)
    return np.array([first] + [env.step(env.action_space.sample())[0] for _ in range(steps)])


def test_a_random_agent_completes_episodes_under_the_vector_contract(env):
    assert env.metadata["autoreset_mode"] == gymnasium.vector.AutoresetMode.NEXT_STEP
    assert env.observation_space == batch_space(env.single_observation_space, ENVS)
    assert env.action_space == batch_space(gymnasium.spaces.Box(0, 0.8, (1,), np.float64), ENVS)
    with pytest.raises(gymnasium.error.ResetNeeded):
        env.step(env.action_space.sample())
    recorded = RecordEpisodeStatistics(env)
    start, info = recorded.reset(seed=1)
    assert start in env.observation_space
    assert start.tolist() == [[0, 9980]] * ENVS

    for _ in range(2):
        for step in range(1, STEPS + 1):
            actions = env.action_space.sample()
            signals, rewards, terminated, truncated, info = recorded.step(actions)
            assert signals in env.observation_space
            assert rewards == pytest.approx(-actions[:, 0] - np.maximum(0, signals[:, 0] - 300) / 300)
            assert (terminated.dtype, truncated.dtype) == (np.bool_, np.bool_)
            assert (terminated.tolist(), truncated.tolist()) == ([False] * ENVS, [step == STEPS] * ENVS)
            assert info["day"].tolist() == [7 * step] * ENVS
        assert info["episode"]["l"].tolist() == [STEPS] * ENVS
        signals, rewards, terminated, truncated, _ = recorded.step(env.action_space.sample())
        assert np.array_equal(signals, start)
        assert not (rewards.any() or terminated.any() or truncated.any())


def test_a_seed_settles_its_episode_and_the_next(env):
    once = play(env, 3, STEPS + 5)

    assert np.array_equal(play(env, 3, STEPS + 5), once)
    assert not np.array_equal(play(env, 4, 5), once[:6])
    assert not np.array_equal(once[2, 0], once[2, 1])


def test_a_bad_action_is_refused_and_the_episode_goes_on(env):
    env.reset(seed=1)

    with pytest.raises(ValueError, match="an action must be from"):
        env.step(np.full((ENVS, 1), 0.9))
    assert env.step(np.zeros((ENVS, 1)))[4]["day"][0] == 7


def test_a_server_gives_the_same_episodes_and_closing_leaves_no_run(client, monkeypatch):
    before = len(client.runs())
    with example_env() as here:
        expected = play(here, 7, STEPS + 3)
    monkeypatch.setenv("EPILOOP_SERVER", client.server)

    with example_env() as served:
        assert np.array_equal(play(served, 7, STEPS + 3), expected)
        assert len(client.runs()) == before + 1
    assert len(client.runs()) == before


def test_a_server_refuses_what_only_this_machine_can_do(client):
    scenario = yaml.safe_load(epiloop.example("external-controller").read_text())

    with pytest.raises(ValueError, match="from 1 to 256"):
        EpidemicEnv(scenario, 257, reward="welfare", client=client)
    with pytest.raises(ValueError, match="with a fit runs only on this machine"):
        EpidemicEnv(scenario | {"fit": {"draws": 10}}, 2, reward="welfare", client=client)


def test_without_java_a_program_of_the_first_release_still_finds_its_server(client, monkeypatch, tmp_path):
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    monkeypatch.setattr("epiloop.gym.Client", lambda: client)

    with example_env() as served:
        assert served.reset(seed=1)[0].tolist() == [[0, 9980]] * ENVS
    with pytest.raises(epiloop.JavaError, match="Java is missing"):
        example_env(257)


def test_a_worker_that_starts_over_is_led_the_same_way():
    def request(decision):
        return CaseCounts(run_id="r", replicates=[0], first_decisions=[decision], signal_count=1, signals=[decision])

    requests = iter(map(request, [0, 1, 0, 1, 2]))
    answers = []
    line = SimpleNamespace(receive=lambda _: next(requests), send=lambda _, reply: answers.extend(reply.levers))
    episode = Episode(line, lambda: line, SimpleNamespace(id="r"), 1, 1)

    for lever in (0.25, 0.5):
        episode.observe()
        episode.act(np.array([[lever]]))

    assert episode.observe().tolist() == [[2]]
    assert answers == [0.25, 0.5, 0.25, 0.5]


def test_the_example_learns_a_policy_that_beats_doing_nothing(root):
    script = root / "clients/python/examples/learn.py"

    printed = subprocess.check_output([sys.executable, script], text=True, timeout=300)

    (nothing, its_margin), (learnt, margin) = (map(float, row) for row in re.findall(r": (\S+) \+- (\S+)", printed))
    print(printed)
    assert learnt - 2 * margin > nothing + 2 * its_margin
