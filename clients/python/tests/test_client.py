import datetime
import hashlib
import json
import socket
import subprocess

import epiloop
import numpy as np
import pandas as pd
import pyarrow.csv
import pyarrow.parquet
import pytest


def test_a_dict_comes_back_as_frames(client, sir, capsys):
    sir["variants"] = {"NA": {}, "007": {"parameters": {"beta": np.float64(0)}}}
    sir["compare"] = {"baseline": "NA"}
    sir["simulation"]["start_date"] = datetime.date(2020, 3, 1)

    run = client.submit(sir, replicates=30, parameters={"beta": "1/2"}).wait()

    outcomes, series = run.outcomes(), run.series()
    assert "60/60" in capsys.readouterr().err
    assert outcomes.groupby("variant").size().to_dict() == {"NA": 30, "007": 30}
    assert outcomes.query("variant == '007'").infected.max() <= 20
    assert series.query("name == 'S' and day == 0")["mean"].tolist() == [1980, 1980]
    assert series.date.max() == pd.Timestamp("2020-04-30")
    assert run.summary()["mean"][0] == pytest.approx(outcomes.query("variant == 'NA'").infected.mean())
    assert run.comparisons().better[0] == 1
    assert client.runs()[0].id == run.id


def test_a_file_brings_its_data_and_gives_the_bytes_of_simulate(client, root, tmp_path):
    (tmp_path / "my draws.csv").write_text("a;on\n0,5;1\n1,5;3\n")
    scenario = tmp_path / "scenario.yaml"
    scenario.write_text(
        "version: 1\n"
        "parameters: {a: {type: file, path: &f my draws.csv}, on: {type: file, path: *f}}\n"
        "model: {compartments: {X: 0}, transitions: {arrival: -> X @ 20 * a}}\n"
        "outcomes: {x: final(X), same: on == 2 * a}\n"
        "simulation: {days: 2, seed: 1}\n",
        encoding="utf-16",
    )

    client.submit(scenario).wait(progress=False).save(tmp_path / "served")

    subprocess.run([root / "epiloop", "simulate", scenario, "--out", tmp_path / "local"], check=True)
    for name in ("outcomes.csv", "series.csv", "report.html"):
        assert (tmp_path / "served" / name).read_bytes() == (tmp_path / "local" / name).read_bytes()


def test_a_fit_brings_its_data_and_its_forecast_goes_into_a_hub_file(client, tmp_path):
    (tmp_path / "cases.csv").write_text("date,cases\n2021-01-10,68\n2021-01-17,72\n")
    scenario = {
        "version": 1,
        "parameters": {"rate": {"type": "uniform", "min": 1, "max": 100}},
        "model": {"compartments": {"X": 0}, "transitions": {"arrival": "-> X @ rate"}},
        "fit": {
            "data": {"path": "cases.csv"},
            "draws": 100,
            "observations": {"cases": {"of": "X", "new": True, "likelihood": {"type": "poisson"}}},
        },
        "outputs": {"hub": {"location": "US", "targets": {"inc case": {"of": "X", "new": True}}}},
        "simulation": {"days": 28, "method": "euler", "step": 1, "seed": 1, "start_date": "2021-01-03"},
    }

    run = client.submit(scenario, files=tmp_path).wait(progress=False)
    run.save(tmp_path / "out")

    # The posterior is a gamma law of mean 141 / 14 and sd 0.85, and the draws are worth 50 independent ones at least.
    assert abs(run.outcomes()["rate"].mean() - 141 / 14) < 4 * 0.85 / 50**0.5
    assert {"posterior.csv", "fit.json", "hub.csv"} <= {file.name for file in (tmp_path / "out").iterdir()}


def test_the_labels_of_strata_may_come_from_a_file(client, tmp_path):
    (tmp_path / "people.csv").write_text("region,N\nNorth East,3\nSouth,4\n")
    scenario = {
        "version": 1,
        "strata": {"region": {"path": "people.csv"}},
        "parameters": {"N.region": {"path": "people.csv"}},
        "model": {"compartments": {"X.region": "N.region"}},
        "outcomes": {"x": "final(X.North_East)"},
        "simulation": {"days": 1, "replicates": 1},
    }

    assert list(client.submit(scenario, files=tmp_path).wait(progress=False).outcomes()["x"]) == [3]


def test_pyarrow_reads_each_parquet_file_back_equal_to_its_csv(client, sir, tmp_path):
    sir["variants"] = {"a": {}, "b": {"outcomes": {"root": "sqrt(final(S))", "endless": "1 / final(lockdown)"}}}
    sir["simulation"]["start_date"] = "2021-01-03"
    sir["outputs"] = {
        "parquet": True,
        "trajectories": "all",
        "hub": {"location": "US", "targets": {"inc case": {"of": "count(infection)", "new": True}}},
    }

    run = client.submit(sir).wait(progress=False)
    run.save(tmp_path)

    assert len(run.trajectories()) == 2 * 50 * 61 * 4
    for name in ("outcomes", "series", "trajectories", "hub"):
        table = pyarrow.parquet.read_table(tmp_path / f"{name}.parquet")
        options = pyarrow.csv.ConvertOptions(column_types=table.schema)
        assert table.num_rows > 0
        assert table.equals(pyarrow.csv.read_csv(tmp_path / f"{name}.csv", convert_options=options))


def test_a_search_reports_what_it_found(client, sir):
    sir["simulation"] = {"days": 10, "method": "ode"}
    sir["outcomes"] = {"square": "beta^2"}
    sir["solve"] = {"parameter": "beta", "min": 0, "max": 1, "outcome": "square", "target": 0.49}

    assert client.submit(sir).wait(progress=False).found() == {"beta": pytest.approx(0.7, abs=1e-6)}


def test_a_bad_scenario_names_its_problems_and_their_lines(client, sir, tmp_path):
    sir["outcomes"]["infected"] = "final(Q)"
    path = tmp_path / "bad.json"
    path.write_text(json.dumps(sir, indent="\t"))

    with pytest.raises(epiloop.InvalidScenarioError, match=r"^outcomes\.infected: unknown name 'Q'"):
        client.submit(sir)
    with pytest.raises(epiloop.InvalidScenarioError) as refusal:
        client.submit(path)
    assert "final(Q)" in path.read_text().splitlines()[refusal.value.problems[0].line - 1]
    with pytest.raises(epiloop.InvalidScenarioError, match="No such file"):
        client.submit(sir | {"parameters": {"beta": {"type": "file", "path": tmp_path / "none.csv"}}})


def test_other_errors_are_readable(client, sir):
    with pytest.raises(epiloop.RunFailedError, match="the rate of 'infection' is -"):
        client.submit(sir, parameters={"beta": -1}).wait(progress=False)
    with pytest.raises(epiloop.EpiloopError, match="there is no run nobody"):
        epiloop.Run(client, "nobody").status()
    with socket.socket() as deaf, pytest.raises(epiloop.EpiloopError, match="cannot reach"):
        deaf.bind(("127.0.0.1", 0))
        epiloop.Client(f"http://127.0.0.1:{deaf.getsockname()[1]}").runs()


def test_wait_shows_the_servers_warning_of_a_model_that_explodes(client, caplog):
    explosive = {
        "version": 1,
        "model": {"compartments": {"X": 10}, "transitions": {"birth": "X -> 2 X @ 0.1 * X"}},
        "simulation": {"days": 365, "replicates": 100, "seed": 1},
    }
    run = client.submit(explosive)
    try:
        with pytest.raises(epiloop.RunFailedError, match="a pilot expects"):
            run.wait(progress=False, timeout=60)

        assert caplog.text.count("The model may be exploding") == 1
        assert "Rough cost" in run.status().notes[0]
    finally:
        run.delete()


def test_a_dataset_can_be_deleted_once_no_run_needs_it(client, sir, tmp_path):
    content = b"beta\n0.25\n0.35\n"
    sha256 = hashlib.sha256(content).hexdigest()
    (tmp_path / "draws.csv").write_bytes(content)
    scenario = sir | {"parameters": {"beta": {"type": "file", "path": "draws.csv"}}}
    run = client.submit(scenario, files=tmp_path)

    assert [(each.bytes, each.runs) for each in client.datasets() if each.sha256 == sha256] == [(len(content), 1)]
    with pytest.raises(epiloop.EpiloopError, match=run.id):
        client.delete_dataset(sha256)
    run.delete()
    client.delete_dataset(sha256)

    assert sha256 not in [each.sha256 for each in client.datasets()]
    assert len(client.submit(scenario, files=tmp_path).wait(progress=False).outcomes()) == 50
