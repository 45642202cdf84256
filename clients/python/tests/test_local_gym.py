"""The Gymnasium environments with no server."""

import warnings
from contextlib import closing

import epiloop
import gymnasium
import numpy as np
import pytest
import yaml
from epiloop.gym import EpidemicEnv
from gymnasium.utils.env_checker import check_env

EXAMPLE = epiloop.example("external-controller")


def rule(infectious):
    return np.minimum(0.8, infectious / 300)


def seen_in_an_episode(env, seed):
    """By decision, then replicate."""
    seen, truncated = [env.reset(seed=seed)[0][:, 0]], [False]
    while not truncated[0]:
        signals, _, _, truncated, _ = env.step(rule(seen[-1]))
        seen.append(signals[:, 0])
    return np.array(seen)


def seen_by_a_controller(scenario, name, replicates, seed):
    seen = {}

    def decide(step):
        seen.update(zip(zip(step.day, step.replicate, strict=True), step["infectious"], strict=True))
        return rule(step["infectious"])

    epiloop.simulate(scenario, replicates=replicates, seed=seed, controllers={name: decide})
    return np.array([seen[key] for key in sorted(seen)]).reshape(-1, replicates)


def test_it_passes_gymnasiums_checks():
    made = gymnasium.make("epiloop.gym:epiloop/Epidemic-v0", scenario=EXAMPLE, reward="welfare")
    with closing(made) as env, warnings.catch_warnings():
        warnings.simplefilter("error")
        # A signal is any expression, so it has no bounds.
        warnings.filterwarnings("ignore", ".*observation space (minimum|maximum) value is -?infinity")
        check_env(env.unwrapped)


def test_thousands_of_replicates_are_those_of_simulate():
    made = gymnasium.make_vec("epiloop/Epidemic-v0", 3001, scenario=EXAMPLE, reward="welfare", threads=3)
    with closing(made) as env:
        seen = seen_in_an_episode(env, 5)

    assert seen.shape == (31, 3001)
    assert np.array_equal(seen, seen_by_a_controller(EXAMPLE, "lockdown", 3001, 5))


def test_a_networks_episode_has_the_graph_of_its_seed(town):
    with closing(EpidemicEnv(town("x"), 9, reward="-lockdown")) as env:
        assert np.array_equal(seen_in_an_episode(env, 5), seen_by_a_controller(town("x"), "x", 9, 5))


def test_built_in_policies_act_beside_the_agent():
    scenario = yaml.safe_load(EXAMPLE.read_text())
    scenario["model"]["levers"]["care"] = 0
    scenario["model"]["transitions"]["recovery"] = "I -> R @ (1 + care) * I / 7"
    scenario["policies"] += [
        {"type": "on_off", "signal": "I", "on_above": 60, "off_below": 50, "lever": "care", "high": 1}
    ]

    with closing(EpidemicEnv(scenario, 20, reward="welfare")) as env:
        assert np.array_equal(seen_in_an_episode(env, 5), seen_by_a_controller(scenario, "lockdown", 20, 5))


def test_after_a_fit_an_episode_starts_where_the_data_end(arrivals, cases, fitted):
    agent = {"type": "external", "controller": "x", "every": 7, "signals": {"x": "X"}}
    scenario = arrivals(cases) | {"policies": [agent | {"levers": {"cut": {"min": 0, "max": 1}}}]}

    with closing(EpidemicEnv(scenario, 200, reward="-X")) as env:
        start, info = env.reset(seed=3)
        halved, rewards, *_ = env.step(np.full((200, 1), 0.5))

    assert info["day"][0] == 14
    assert np.sort(start[:, 0] / 14) == pytest.approx(np.sort(fitted.posterior().rate))
    assert halved == pytest.approx(1.25 * start)
    assert np.array_equal(rewards, -halved[:, 0])


def test_after_a_failure_a_reset_starts_afresh():
    scenario = yaml.safe_load(EXAMPLE.read_text().replace("max: 0.8", "max: 2"))

    with closing(EpidemicEnv(scenario, 300, reward="welfare")) as env:
        expected = seen_in_an_episode(env, 1)
        env.reset(seed=1)
        with pytest.raises(epiloop.RunFailedError, match="the rate of 'infection' is -"):
            env.step(np.array([0] * 299 + [2]))
        with pytest.raises(gymnasium.error.ResetNeeded):
            env.step(np.zeros(300))
        assert np.array_equal(seen_in_an_episode(env, 1), expected)


def test_a_scenario_that_is_no_environment_says_why():
    regional = {
        "version": 1,
        "strata": {"region": ["north", "south"]},
        "model": {"compartments": {"X.region": 1}, "levers": {"cut.region": 0}},
        "policies": [
            {"type": "external", "signals": {"x": "X.region"}, "levers": {"cut.region": {"min": 0, "max": 1}}}
        ],
        "simulation": {"days": 5},
    }

    with pytest.raises(epiloop.InvalidScenarioError, match="repeated for each stratum"):
        EpidemicEnv(regional, 2, reward="X")
    with pytest.raises(epiloop.InvalidScenarioError, match="unknown name 'typo'"):
        EpidemicEnv(EXAMPLE, 2, reward="typo")
    with pytest.raises(epiloop.InvalidScenarioError, match=r"^line 2"):
        EpidemicEnv("version: 1\nmodel: ]\n", 2, reward="X")
