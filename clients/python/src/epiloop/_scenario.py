"""A scenario as its user gave it, with the files that it names."""

import datetime
import hashlib
import json
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import pandas as pd
import yaml

from epiloop._errors import InvalidScenarioError, Problem
from epiloop._frames import Frames, is_frame, table_file
from epiloop._paths import Loader, copy_name, paths_in, split_pin

Scenario = str | os.PathLike[str] | Mapping[str, Any]


@dataclass(frozen=True)
class Source:
    """`has_lines` is false where the text is not the user's own, so that its lines would mean nothing.

    `tables` has the files for which data frames stand, by name. `opened` has all that have been read, by hash.
    """

    text: str
    folder: Path
    has_lines: bool
    tables: dict[str, bytes]
    opened: dict[str, bytes] = field(default_factory=dict)

    @staticmethod
    def of(scenario: Scenario, files: str | os.PathLike[str] | None, data: Frames | None = None) -> "Source":
        if not isinstance(data, Mapping | None):
            raise TypeError("data gives a frame for each file's name, as in data={'cases.csv': frame}")
        if isinstance(files, Mapping):
            raise TypeError("files is a folder; give frames as data={'cases.csv': frame}")
        given = {os.fspath(name): table_file(frame) for name, frame in (data or {}).items()}
        tables = dict(given)
        folder = Path()
        if isinstance(scenario, Mapping):
            text = json.dumps(_plain(scenario, "", tables), ensure_ascii=False)
        elif _is_text(scenario):
            text = str(scenario)
        else:
            path = Path(scenario, "run.json") if Path(scenario, "run.json").is_file() else Path(scenario)
            text, folder = _decoded(path.read_bytes()), path.parent
        if text.lstrip().startswith("{"):
            text = text.replace("\t", " ")
        source = Source(text, Path(files or folder).absolute(), not isinstance(scenario, Mapping), tables)
        source._require_named(given)
        return source

    def parsed(self) -> Any:
        return yaml.load(self.text, Loader)

    def rewritten(self, scenario: Mapping[str, Any]) -> "Source":
        """Another scenario with the same files."""
        return replace(self, text=json.dumps(scenario, ensure_ascii=False), has_lines=False)

    def located(self, error: InvalidScenarioError) -> InvalidScenarioError:
        return InvalidScenarioError([each if self.has_lines else replace(each, line=0) for each in error.problems])

    def open(self, path: str, sha256: str | None = None) -> bytes:
        """An output folder has a copy of each file that is pinned to a hash."""
        content = self.tables.get(path)
        if content is None:
            copy = self.folder / copy_name(path, sha256) if sha256 else None
            content = (copy if copy and copy.is_file() else self.folder / path).read_bytes()
        self.opened[hashlib.sha256(content).hexdigest()] = content
        return content

    def pinned(self, upload: Callable[[bytes], str]) -> str:
        """Uploads the files that it names, and adds each one's hash to its path. No line moves."""
        text = self.text
        for node in sorted(paths_in(self.text) or (), key=lambda each: -each.start_mark.index):
            name, sha256 = split_pin(node.value)
            try:
                digest = upload(self.open(name, sha256))
            except OSError as error:
                if sha256:
                    continue  # The server may have it.
                problem = Problem(node.start_mark.line + 1, "path", f"{self.folder / name}: {error.strerror}")
                raise self.located(InvalidScenarioError([problem])) from error
            written = text[node.start_mark.index : node.end_mark.index]
            anchor = written.split()[0] + " " if written.startswith("&") else ""
            # An empty stream asks the server to choose the random stream of a file of draws.
            quoted = json.dumps(node.value if sha256 else f"{name}#sha256={digest}&stream=", ensure_ascii=False)
            text = text[: node.start_mark.index] + anchor + quoted + text[node.end_mark.index :]
        return text

    def _require_named(self, given: Mapping[str, bytes]) -> None:
        """Otherwise a slip in a name would quietly use the file on disk."""
        nodes = paths_in(self.text) if given else None
        if nodes is not None:
            named = sorted({split_pin(node.value)[0] for node in nodes})
            for name in given.keys() - named:
                raise ValueError(f"data has a frame for {name!r}, but the scenario's files are {named}")


def _is_text(scenario: object) -> bool:
    if not isinstance(scenario, str) or os.path.exists(scenario):
        return False
    return "\n" in scenario or ": " in scenario or scenario.lstrip().startswith("{")


def _decoded(content: bytes) -> str:
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        raise InvalidScenarioError([Problem(0, "", "this is not Unicode text; save it as UTF-8")]) from error


def _plain(value: Any, key: Any, tables: dict[str, bytes]) -> Any:
    """What JSON can hold. A frame goes into `tables`, and leaves its name, under `path` if it is not there already."""
    if is_frame(value) or (key == "path" and isinstance(value, pd.Series)):
        content = table_file(value)
        name = f"frame-{hashlib.sha256(content).hexdigest()[:8]}.csv"
        tables[name] = content
        return name if key == "path" else {"path": name}
    if isinstance(value, Mapping):
        return {_plain(name, "", tables): _plain(each, name, tables) for name, each in value.items()}
    if isinstance(value, list | tuple | range):
        return [_plain(each, "", tables) for each in value]
    if isinstance(value, str | int | float | None):
        return value
    if isinstance(value, os.PathLike | datetime.date):
        return str(value).removesuffix(" 00:00:00")
    if hasattr(value, "tolist"):
        return _plain(value.tolist(), key, tables)
    raise TypeError(f"a scenario cannot hold a {type(value).__name__}")
