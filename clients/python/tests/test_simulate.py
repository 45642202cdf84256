import json
import pickle
import subprocess
import textwrap
from concurrent.futures import ThreadPoolExecutor

import epiloop
import numpy as np
import pandas as pd
import pytest
import yaml

EXTERNAL = {
    "type": "external",
    "controller": "mine",
    "signals": {"infectious": "I"},
    "levers": {"lockdown": {"min": 0, "max": 0.8}},
    "memory": 1,
}


def on_off(step):
    on = np.where(step.memory[:, 0], step["infectious"] >= 40, step["infectious"] > 100)
    step.memory[:, 0] = on
    step.hold_low[on], step.hold_high[~on], step.hold_until[:] = 40, 100, np.inf
    return 0.8 * on


def test_a_path_a_dict_text_and_a_saved_folder_give_the_bytes_of_the_command(sir, root, tmp_path):
    text = yaml.safe_dump(sir | {"name": "Épidémie"}, sort_keys=False, allow_unicode=True)
    path = tmp_path / "my scenario.yaml"
    path.write_text(text, encoding="utf-16")
    subprocess.run([root / "epiloop", "simulate", path, "--out", tmp_path / "command"], check=True)
    forms = [path, str(path), yaml.safe_load(text), "\n" + textwrap.indent(text, "    "), tmp_path / "command"]

    for scenario in [*forms, json.dumps(yaml.safe_load(text))]:
        epiloop.simulate(scenario).save(tmp_path / "python")

        for name in ("outcomes.csv", "series.csv"):
            assert (tmp_path / "python" / name).read_bytes() == (tmp_path / "command" / name).read_bytes()
        assert "Épidémie" in (tmp_path / "python/report.html").read_text("utf-8")


def test_its_frames_are_those_of_a_run_on_a_server(client, sir):
    sir["variants"] = {"NA": {}, "slow": {"parameters": {"beta": 0.1}}}
    sir["compare"] = {"baseline": "NA"}
    sir["outputs"] = {"trajectories": 2}
    sir["outcomes"]["endless"] = "1 / final(lockdown)"
    options = {"parameters": {"beta": "1/2"}, "replicates": np.int64(30), "seed": 2**40}

    here = pickle.loads(pickle.dumps(epiloop.simulate(sir, threads=1, **options)))
    served = client.submit(yaml.safe_dump(sir, sort_keys=False), **options).wait(progress=False)

    for frame in ("outcomes", "series", "trajectories", "summary", "comparisons"):
        assert len(getattr(here, frame)()) > 0
        pd.testing.assert_frame_equal(getattr(here, frame)(), getattr(served, frame)(), check_exact=True)
    assert here.seed == served.seed == 2**40
    assert here.scenario() == served.scenario()


def test_a_search_reports_what_it_found(sir):
    sir["simulation"] = {"days": 10, "method": "ode"}
    sir["outcomes"] = {"square": "beta^2"}
    sir["solve"] = {"parameter": "beta", "min": 0, "max": 1, "outcome": "square", "target": 0.49}

    assert epiloop.simulate(sir).found() == {"beta": pytest.approx(0.7, abs=1e-6)}


def test_a_fit_gives_its_posterior_and_its_predictions(fitted):
    posterior, predictions = fitted.posterior(), fitted.predictions()

    # The posterior is a gamma law of mean 141 / 14 and sd 0.85.
    assert posterior.shape == (200, 1)
    assert abs(posterior["rate"].mean() - 141 / 14) < 4 * 0.85 / fitted.fit()["effective_draws"] ** 0.5
    seen = predictions.dropna(subset="observed")
    assert seen[["name", "day", "observed"]].to_numpy().tolist() == [["cases", 7, 68], ["cases", 14, 72]]
    assert seen.date.tolist() == [pd.Timestamp("2021-01-10"), pd.Timestamp("2021-01-17")]
    assert (np.diff(predictions[["q025", "q25", "q50", "q75", "q975"]]) > 0).all()
    assert (seen.q025 < 68).all() and (seen.q975 > 72).all()


def test_a_function_gives_the_bytes_of_the_built_in_policy(sir):
    built_in = {"type": "on_off", "signal": "I", "on_above": 100, "off_below": 40, "lever": "lockdown", "high": 0.8}
    sir["variants"] = {"built_in": {"policies": [built_in]}, "python": {"policies": [EXTERNAL]}}

    outcomes = epiloop.simulate(sir, replicates=3000, controllers={"mine": on_off}).outcomes().set_index("variant")

    assert outcomes.switches.max() > 1
    assert outcomes.loc["python"].to_numpy().tolist() == outcomes.loc["built_in"].to_numpy().tolist()


def test_a_functions_own_exception_comes_out_and_the_next_run_works(sir):
    sir["policies"] = [EXTERNAL]

    with pytest.raises(KeyError, match="no signal 'typo'"):
        epiloop.simulate(sir, controllers={"mine": lambda step: step["typo"]})
    with pytest.raises(epiloop.RunFailedError, match=r"controller mine set the lever 'lockdown' to 0\.9"):
        epiloop.simulate(sir, controllers={"mine": lambda step: 0.9})
    assert len(epiloop.simulate(sir, controllers={"mine": on_off}).outcomes()) == 50


def test_threads_each_get_their_own_run(sir):
    with ThreadPoolExecutor(2) as pool:
        runs = list(pool.map(lambda count: epiloop.simulate(sir, replicates=count).outcomes(), [10, 20]))

    pd.testing.assert_frame_equal(runs[0], runs[1][:10])


def test_bad_input_names_its_cause(sir, tmp_path):
    text = yaml.safe_dump(sir, sort_keys=False).replace("final(R)", "final(Q)")
    with pytest.raises(epiloop.InvalidScenarioError, match=r"outcomes\.infected: unknown name 'Q'") as refusal:
        epiloop.simulate(text)
    assert "final(Q)" in text.splitlines()[refusal.value.problems[0].line - 1]
    with pytest.raises(epiloop.InvalidScenarioError, match=r"^outcomes\.infected"):
        epiloop.simulate(yaml.safe_load(text))
    with pytest.raises(epiloop.InvalidScenarioError, match=r"none\.csv: No such file"):
        epiloop.simulate(sir | {"parameters": {"beta": {"type": "file", "path": "none.csv"}}}, files=tmp_path)
    with pytest.raises(FileNotFoundError, match=r"none\.yaml"):
        epiloop.simulate(str(tmp_path / "none.yaml"))
    with pytest.raises(epiloop.InvalidScenarioError, match=r"give controllers=\{'mine'.*\n.*has the controller typo"):
        epiloop.simulate(sir | {"policies": [EXTERNAL]}, controllers={"typo": on_off})
    with pytest.raises(ValueError, match="replicates must be a whole number"):
        epiloop.simulate(sir, replicates=1e3)
    with pytest.raises(epiloop.EpiloopError, match="only a scenario with a fit"):
        epiloop.simulate(sir).posterior()
    with pytest.raises(epiloop.RunFailedError, match=r"^[^\n]*the rate of 'infection' is -[^\n]*$"):
        epiloop.simulate(sir, parameters={"beta": -1})


def test_a_model_that_explodes_gets_a_warning_before_it_runs(monkeypatch):
    explosive = "version: 1\nmodel: {compartments: {X: 10}, transitions: {birth: X -> 2 X @ 0.1 * X}}\n"

    def stop(note):
        raise InterruptedError(note)

    monkeypatch.setattr("epiloop._job.show_note", stop)
    with pytest.raises(InterruptedError, match="The model may be exploding"):
        epiloop.simulate(explosive + "simulation: {days: 365, replicates: 100, seed: 1}")


def test_the_examples_are_those_of_the_command(root):
    listed = subprocess.check_output([root / "epiloop", "examples"], text=True).splitlines()[1:]

    assert epiloop.examples() == [line.split()[0] for line in listed]
    assert all(epiloop.example(name).is_file() for name in epiloop.examples())
    with pytest.raises(ValueError, match=r"choose from .*outbreak"):
        epiloop.example("none")


def test_an_unknown_parameter_is_reported_under_the_name_of_the_argument(sir):
    with pytest.raises(epiloop.InvalidScenarioError, match=r"^parameters: unknown parameter 'bta'"):
        epiloop.simulate(sir, parameters={"bta": 1})
