"""Uses all that the client of release 0.1.0 offers. Its arguments are an example scenario and an empty folder."""

import sys
from pathlib import Path

import epiloop
import numpy as np
from epiloop.gym import EpidemicEnv

example, folder = Path(sys.argv[1]), Path(sys.argv[2])
(folder / "draws.csv").write_text("a\n0.5\n1.5\n")
drawing = {
    "version": 1,
    "parameters": {"a": {"type": "file", "path": "draws.csv"}, "b": 1},
    "model": {"compartments": {"X": 0}, "transitions": {"arrival": "-> X @ a * b"}},
    "variants": {"once": {}, "twice": {"parameters": {"b": 2}}},
    "compare": {"baseline": "once"},
    "outcomes": {"x": "final(X)"},
    "outputs": {"trajectories": 1},
    "simulation": {"days": 5},
}

with epiloop.Client() as client:
    run = client.submit(drawing, replicates=20, seed=3, files=folder).wait(progress=False)
    run.save(folder / "out")
    for frame in (run.outcomes(), run.series(), run.trajectories(), run.summary(), run.comparisons()):
        print(frame.round(9).to_csv())
    print(run.found(), run.status().state, run.status().replicates_done, (folder / "out/outcomes.csv").read_text())
    runs = client.runs()
    print(bool(runs), runs[0].id == run.id, [each.id for each in runs[:1]] == [run.id], next(iter(runs)).status().state)
    runs.reverse()
    print(isinstance(runs, list), runs[-1] in runs, runs.index(runs[0]), runs.pop().id == run.id)

    try:
        client.submit(drawing | {"outcomes": {"x": "final(Q)"}}, files=folder)
    except epiloop.InvalidScenarioError as error:
        print(error.problems[0].key)

    # Both clients run this program against one server, which remembers each controller's name.
    text = example.read_text().replace("controller: lockdown", f"controller: {folder.name}")
    (folder / "mine.yaml").write_text(text)
    with epiloop.Controller(folder.name, lambda step: 0.8 * (step["infectious"] > 150), client).serving():
        controlled = client.submit(folder / "mine.yaml", replicates=10, parameters={"beds": 100})
        print(controlled.wait(progress=False, timeout=120).outcomes().round(9).to_csv())

    (folder / "absent.yaml").write_text(text.replace(folder.name, "nobody-serves-this"))
    waiting = client.submit(folder / "absent.yaml")
    waiting.cancel()
    try:
        waiting.wait(progress=False, timeout=120)
    except epiloop.RunFailedError as error:
        print(error)
    waiting.delete()
    print(waiting.id in [each.id for each in client.runs()])

    env = EpidemicEnv(example, 3, reward="welfare", client=client)
    print(env.reset(seed=1)[0].tolist(), [env.step(np.full((3, 1), 0.1))[0].tolist() for _ in range(3)])
    env.close()
