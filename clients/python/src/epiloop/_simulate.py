"""Runs a scenario on this machine, with no server."""

import io
import json
import os
from collections.abc import Callable, Mapping
from typing import Any

from numpy.typing import ArrayLike

from epiloop._engine import Engine
from epiloop._errors import EpiloopError, InvalidScenarioError
from epiloop._frames import Frames
from epiloop._job import order_for, replies
from epiloop._loop_pb2 import CaseCounts
from epiloop._progress import Progress, show_note
from epiloop._results import Results
from epiloop._scenario import Scenario, Source
from epiloop._step import Step, answer


class LocalRun(Results):
    """What `simulate` returns. It holds its output files in memory, and can be pickled.

    `notes` has the remarks on how the scenario and its files were read, and the run's warnings.
    """

    def __init__(self, overview: Any, files: dict[str, bytes], inputs: dict[str, bytes], notes: list[str]) -> None:
        self.notes = tuple(notes)
        self._kept_overview = overview
        self._files = files
        self._inputs = inputs

    def __repr__(self) -> str:
        return f"LocalRun({self.scenario().get('name', 'scenario')!r}, seed {self.seed})"

    def _overview(self) -> Any:
        return self._kept_overview

    def _file(self, name: str) -> bytes:
        if name not in self._files:
            raise EpiloopError(f"the scenario's outputs section does not ask for {name}")
        return self._files[name]

    def _input(self, sha256: str) -> bytes | None:
        return self._inputs.get(sha256)


def simulate(
    scenario: Scenario,
    *,
    parameters: Mapping[str, float | str] | None = None,
    replicates: int | None = None,
    seed: int | None = None,
    files: str | os.PathLike[str] | None = None,
    data: Frames | None = None,
    controllers: Mapping[str, Callable[[Step], ArrayLike]] | None = None,
    threads: int | None = None,
    progress: bool = True,
) -> LocalRun:
    """Runs a scenario, given as a path, a dict or YAML text, to the same bytes as a server would. It needs Java.

    The files that it names count from `files`, or else from the scenario's folder, or from the current one. `data`
    gives data frames in their place, by the names in the scenario. A dict may also hold a frame in place of a path.

    `controllers` has a function for each policy of `type: external`, by its `controller`. They are called on this
    thread, and their exceptions come out of this call. An interrupt stops the run at once.
    """
    functions = controllers or {}
    if not isinstance(functions, Mapping) or not all(map(callable, functions.values())):
        raise TypeError("controllers gives a function for each name, as in controllers={'lockdown': decide}")
    source = Source.of(scenario, files, data)
    order = order_for(
        source, parameters=parameters, replicates=replicates, seed=seed, threads=threads, controllers=list(functions)
    )
    engine = Engine.borrow()
    with engine.stopping_on_error(), Progress(progress, passing=True) as bar:
        engine.send_json("simulate", order)
        result = _follow(engine, source, functions, bar)
    engine.give_back()
    if isinstance(result, InvalidScenarioError):
        raise result.with_traceback(None)
    return result


def _follow(
    engine: Engine, source: Source, functions: Mapping[str, Callable[[Step], ArrayLike]], bar: Progress
) -> LocalRun | InvalidScenarioError:
    """A scenario that is refused leaves the engine fit for the next, so that error is returned."""
    outputs: dict[str, io.BytesIO] = {}
    notes: list[str] = []
    messages = replies(engine, source, bar)
    kind = ""
    while kind != "done":
        try:
            kind, body = next(messages)
        except InvalidScenarioError as refusal:
            return refusal
        if kind == "case_counts":
            request = CaseCounts.FromString(body)
            decisions = answer(request, functions[request.controller])
            decisions.request_id = request.request_id
            engine.send("decisions", decisions.SerializeToString())
        elif kind == "note":
            notes.append(json.loads(body))
        elif kind == "output":
            current = outputs[json.loads(body)] = io.BytesIO()
        elif kind == "part":
            current.write(body)
    contents = {name: output.getvalue() for name, output in outputs.items()}
    warnings = [each for name in ("run.json", "fit.json") for each in _warnings(contents.get(name))]
    for warning in dict.fromkeys(warnings):
        show_note(f"Warning: {warning}")
        notes.append(warning)
    return LocalRun(json.loads(body), contents, source.opened, notes)


def _warnings(file: bytes | None) -> list[str]:
    return list(json.loads(file).get("warnings", [])) if file else []
