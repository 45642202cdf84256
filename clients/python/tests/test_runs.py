"""The list of a server's runs, with their notes and tags."""

import uuid

import epiloop
import pandas as pd
import pytest

NOTE = "=1+1 & <b>50%</b> for Zoë\nsecond line"


@pytest.fixture
def tag():
    return f"t {uuid.uuid4().hex[:8]}"


@pytest.fixture
def three(client, sir, tag):
    """Oldest first."""
    made = [client.submit(sir | {"name": name}, replicates=1, tags=tag).wait(progress=False) for name in "bca"]
    yield made
    for run in made:
        run.delete()


def ids(runs):
    return [run.id for run in runs]


def test_runs_is_a_list_with_a_frame(client, three, tag):
    runs = client.runs(tags=tag)

    assert isinstance(runs, list)
    assert isinstance(runs.frame(), pd.DataFrame)
    assert runs["name"].tolist() == ["a", "c", "b"]
    assert runs["created_at"].is_monotonic_decreasing
    assert ids(reversed(runs)) == ids(three)
    assert (runs[0].id, runs[-1].id, ids(runs[1:])) == (three[2].id, three[0].id, ids(three[1::-1]))
    assert ids(runs[runs["name"] == "c"]) == [three[1].id]
    assert runs and not runs[:0] and runs[:0] == [] and len(runs + list(runs)) == 6
    assert client.runs(tags="nobody's") == []


def test_the_frame_follows_changes_to_the_list():
    record = {"state": "completed", "created_at": "2026-01-01T00:00:00Z", "seed": 2**60 + 1, "note": "<b>"}
    runs = epiloop.Runs._from_records(None, {name: record | {"id": name, "name": name} for name in "bca"}, 3)

    runs.sort(key=lambda run: run.id)
    assert runs.pop().id == "c"
    runs.append(epiloop.Run(None, "later"))

    assert runs[["id", "seed"]].to_csv(index=False) == f"id,seed\na,{2**60 + 1}\nb,{2**60 + 1}\nlater,\n"
    assert ids(runs[[False, True, False]]) == ["b"]
    assert "&lt;b&gt;" in runs._repr_html_()
    assert runs[:0][runs[:0]["state"] == "failed"] == []


def test_it_searches_sorts_and_pages(client, three, tag, monkeypatch):
    monkeypatch.setattr("epiloop._client._RUNS_IN_A_PAGE", 2)

    assert client.runs(tags=tag, sort="name", order="desc", limit=None)["name"].tolist() == ["c", "b", "a"]
    page = client.runs(tags=[tag], state="completed", limit=1, offset=1)
    assert (page["name"].tolist(), page.total) == (["c"], 3)
    assert ids(client.runs(f"{tag} {three[0].id[:8]}")) == [three[0].id]
    assert len(client.runs(tags=tag, submitted_by=client.owner)) == 3
    with pytest.raises(epiloop.EpiloopError, match="created_at"):
        client.runs(sort="colour")


def test_a_run_keeps_its_note_tags_and_changes_until_it_is_deleted(client, sir, tag):
    run = client.submit(sir, parameters={"beta": 0.25}, note=NOTE, tags=[tag, "a&b=c"])

    row = client.runs("zoë 50%", tags=tag).frame().iloc[0]
    assert (row.note, sorted(row.tags), row.changed["beta"], row.seed) == (NOTE, ["a&b=c", tag], "0.25", 1)
    run.annotate(tags=[])
    assert (run.status().note, run.status().tags) == (NOTE, ())
    run.annotate(note="", tags=tag)
    assert (run.status().note, run.status().tags, run.status().submitted_by) == ("", (tag,), client.owner)
    with pytest.raises(epiloop.EpiloopError, match="comma"):
        run.annotate(tags="a,b")
    run.delete()
    assert not client.runs(tags=tag)


def test_the_start_of_an_id_finds_a_run_and_its_results(client, three):
    run = epiloop.Run(client, three[0].id[:8])

    assert run.outcomes().equals(three[0].outcomes())
    assert run.id == three[0].id
    assert ">infected<" in run._repr_html_()


def test_a_failed_run_shows_its_cause_scenario_and_seed(client, sir):
    run = client.submit(sir | {"name": "<i>"}, parameters={"beta": -1}, seed=9)
    with pytest.raises(epiloop.RunFailedError):
        run.wait(progress=False)

    assert (run.seed, run.scenario()["name"]) == (9, "<i>")
    assert "&lt;i&gt;" in run._repr_html_() and "the rate of" in run._repr_html_()
    run.delete()
    assert run._repr_html_() is None
