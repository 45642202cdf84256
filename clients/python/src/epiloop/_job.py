"""Gives an engine a scenario, and answers what it asks until it is done."""

import json
import operator
from collections.abc import Iterator, Mapping
from typing import Any

from epiloop._engine import Engine
from epiloop._errors import InvalidScenarioError
from epiloop._progress import Progress, show_note
from epiloop._scenario import Source

_MOST_THREADS = 4096


def order_for(
    source: Source,
    *,
    parameters: Mapping[str, float | str] | None = None,
    replicates: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    controllers: list[str],
) -> dict[str, Any]:
    return {
        "scenario": source.text,
        "parameters": {name: str(value) for name, value in (parameters or {}).items()},
        "replicates": whole("replicates", replicates, 1, 2**31 - 1),
        "seed": whole("seed", seed, -(2**63), 2**63 - 1),
        "threads": whole("threads", threads, 1, _MOST_THREADS),
        "controllers": controllers,
    }


def whole(name: str, value: int | None, least: int, most: int) -> int | None:
    if value is None:
        return None
    if not (hasattr(value, "__index__") and least <= value <= most):
        raise ValueError(f"{name} must be a whole number from {least:,} to {most:,}, and is {value!r}")
    return operator.index(value)


def replies(engine: Engine, source: Source, progress: Progress | None = None) -> Iterator[tuple[str, bytes]]:
    """The engine's messages up to `done`, without its progress and its requests for files. Notes are also shown."""
    kind = ""
    while kind != "done":
        try:
            kind, body = engine.receive()
        except InvalidScenarioError as error:
            raise source.located(error) from None
        if kind == "open":
            try:
                engine.send("file", source.open(**json.loads(body)))
            except OSError as error:
                engine.send("no_file", f"{error.strerror} ({error.filename})".encode(errors="replace"))
        elif kind == "progress":
            standing = json.loads(body)
            if progress:
                progress.show(standing["simulated"], standing["total"], standing["stage"])
        else:
            if kind == "note":
                show_note(f"Note: {json.loads(body)}")
            yield kind, body
