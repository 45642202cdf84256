"""Data frames in place of files."""

import subprocess

import epiloop
import numpy as np
import pandas as pd
import pyarrow
import pytest
import yaml

DRAWS = """
version: 1
parameters: {a: {type: file, path: draws.csv}}
model: {compartments: {X: 0}, transitions: {arrival: -> X @ 0}}
outcomes: {x: a}
simulation: {days: 1, replicates: 200, seed: 1}
"""


def test_a_frame_gives_the_fit_of_its_file_in_every_form(arrivals, cases, fitted, tmp_path):
    (tmp_path / "cases.csv").write_text("date,cases\n2021-01-10,68\n2021-01-17,72\n")
    by_name = arrivals({"path": "cases.csv"})
    columns = cases.rename_axis("date").reset_index()
    filtered = pd.concat([columns, columns], ignore_index=True)[2:]

    runs = [epiloop.simulate(by_name, files=tmp_path), epiloop.simulate(arrivals({"path": cases["cases"]}))]
    for frame in (filtered, pyarrow.Table.from_pandas(columns), columns.set_index("date", drop=False)):
        runs.append(epiloop.simulate(yaml.safe_dump(by_name, sort_keys=False), data={"cases.csv": frame}))

    for run in runs:
        pd.testing.assert_frame_equal(run.posterior(), fitted.posterior(), check_exact=True)


@pytest.mark.parametrize("values", [[1.234, 2.345, 12.125], [0.1 + 0.2, 1e-300, 1 / 3], [1, 2, 3], [True, False]])
def test_numbers_arrive_exactly(values):
    run = epiloop.simulate(DRAWS, data={"draws.csv": pd.DataFrame({"a": values})})

    assert set(run.outcomes().x) == set(values)


def test_a_large_frame_is_compressed_and_gives_the_same_draws(monkeypatch):
    data = {"draws.csv": pd.DataFrame({"a": np.arange(200_000) % 7 + 0.5})}
    plain = epiloop.simulate(DRAWS, data=data)
    monkeypatch.setattr("epiloop._frames._MOST_PLAIN_BYTES", 1000)

    packed = epiloop.simulate(DRAWS, data=data)

    assert packed.outcomes().equals(plain.outcomes())
    assert packed.scenario()["parameters"]["a"]["path"] != plain.scenario()["parameters"]["a"]["path"]


def test_frames_give_labels_matrices_and_a_table_for_each_stratum(client):
    people = pd.DataFrame({"N": [3, 4]}, index=pd.Index(["North, East", "South"], name="region"))
    trips = pd.DataFrame([[1, 2], [5, 7]], index=list(people.index), columns=list(people.index))

    def level(value):
        return {"type": "steps", "path": pd.DataFrame({"day": [0, 1], "level": [value, value]})}

    scenario = {
        "version": 1,
        "strata": {"region": people},
        "parameters": {"N.region": people, "M.region.region2": trips, "B.region.region2": pd.DataFrame(np.eye(2) * 9)},
        "model": {
            "compartments": {"X.region": "N.region"},
            "tables": {"T.region": {"North_East": level(11), "South": level(13)}},
        },
        "outcomes": {
            "x": "final(X.North_East)",
            "m": "M.South.North_East",
            "b": "B.South.South",
            "l": "final(T.South)",
        },
        "simulation": {"days": 1, "replicates": 1},
    }

    for run in (epiloop.simulate(scenario), client.submit(scenario).wait(progress=False)):
        assert run.outcomes()[["x", "m", "b", "l"]].to_numpy().tolist() == [[3, 5, 9, 13]]


def test_a_frame_gives_the_edges_of_a_network(town, tmp_path):
    edges = pd.DataFrame({"source": range(400), "target": [(7 * i + 1) % 400 for i in range(400)]})
    edges.to_csv(tmp_path / "edges.csv", index=False)

    def series(path):
        scenario = town("idle")
        scenario["model"]["graph"] = {"type": "file", "path": path}
        return epiloop.simulate(scenario, replicates=5, controllers={"idle": lambda step: 0}).series()

    pd.testing.assert_frame_equal(series(edges), series(tmp_path / "edges.csv"))


def test_a_saved_folder_runs_again_without_its_frames(client, arrivals, cases, fitted, root, tmp_path):
    fitted.save(tmp_path / "here")
    client.submit(arrivals(cases)).wait(progress=False).save(tmp_path / "served")
    drawn = epiloop.simulate(DRAWS, data={"draws.csv": fitted.posterior().rename(columns={"rate": "a"})})
    drawn.save(tmp_path / "drawn")

    subprocess.run([root / "epiloop", "simulate", tmp_path / "served", "--out", tmp_path / "again"], check=True)

    for name in ("posterior.csv", "outcomes.csv"):
        assert (tmp_path / "again" / name).read_bytes() == (tmp_path / "here" / name).read_bytes()
    assert set(drawn.outcomes().x) <= set(fitted.posterior().rate)
    assert client.submit(tmp_path / "drawn").wait(progress=False).outcomes().equals(drawn.outcomes())


def test_a_frame_that_cannot_serve_says_why():
    frame = pd.DataFrame({"a": [1.5, 2.5]})

    with pytest.raises(ValueError, match=r"frame for 'draw\.csv'.*\['draws\.csv'\]"):
        epiloop.simulate(DRAWS, data={"draw.csv": frame})
    with pytest.raises(TypeError, match="not by a list"):
        epiloop.simulate(DRAWS, data={"draws.csv": [1, 2]})
    with pytest.raises(ValueError, match="several levels"):
        epiloop.simulate(DRAWS, data={"draws.csv": pd.concat({"top": frame}, axis=1)})
    with pytest.raises(epiloop.InvalidScenarioError, match=r"draws\.csv.*'a'"):
        epiloop.simulate(DRAWS, data={"draws.csv": pd.DataFrame({"b": [1.5, 2.5], "c": [3.5, 7]})})
