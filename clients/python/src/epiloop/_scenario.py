"""Turns a scenario, as a file or a dict, into the text that a server takes."""

import datetime
import json
import os
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from epiloop._errors import InvalidScenarioError, Problem

Scenario = str | os.PathLike[str] | Mapping[str, Any]


class _Loader(yaml.BaseLoader):
    """Keeps every scalar as text, as the server does, so that `on`, `no` and `01` stay what they are."""


_Loader.add_implicit_resolver("!null", re.compile(r"(~|null|Null|NULL|)$"), ["~", "n", "N", ""])
_Loader.add_constructor("!null", lambda _loader, _node: None)


@dataclass(frozen=True)
class Source:
    """`has_lines` is false where the text is not the user's own, so that its lines would mean nothing."""

    text: str
    folder: Path
    has_lines: bool

    @staticmethod
    def of(scenario: Scenario, files: str | os.PathLike[str] | None) -> "Source":
        if isinstance(scenario, Mapping):
            return Source(json.dumps(scenario, default=_plain, ensure_ascii=False), Path(files or "."), False)
        content = Path(scenario).read_bytes()
        try:
            text = content.decode(json.detect_encoding(content))
        except UnicodeDecodeError as error:
            raise InvalidScenarioError([Problem(0, "", "this is not Unicode text; save it as UTF-8")]) from error
        if text.lstrip().startswith("{"):
            text = text.replace("\t", " ")
        return Source(text, Path(files or Path(scenario).parent), True)

    def parsed(self) -> Any:
        return yaml.load(self.text, _Loader)

    def pinned(self, upload: Callable[[bytes], str]) -> str:
        """Uploads the files that it names, and adds each one's hash to its path. No line moves."""
        try:
            root = yaml.compose(self.text, _Loader)
        except (yaml.YAMLError, RecursionError):
            return self.text  # The server says what is wrong.
        text = self.text
        for node in sorted(set(_paths(root)), key=lambda each: -each.start_mark.index):
            name, _, pin = node.value.partition("#sha256=")
            path = self.folder / name
            if not pin or path.is_file():
                try:
                    digest = upload(path.read_bytes())
                except OSError as error:
                    line = node.start_mark.line + 1 if self.has_lines else 0
                    raise InvalidScenarioError([Problem(line, "path", f"{path}: {error.strerror}")]) from error
                written = text[node.start_mark.index : node.end_mark.index]
                anchor = written.split()[0] + " " if written.startswith("&") else ""
                # An empty stream asks the server to choose the random stream of a file of draws.
                quoted = json.dumps(f"{name}#sha256={pin or digest + '&stream='}", ensure_ascii=False)
                text = text[: node.start_mark.index] + anchor + quoted + text[node.end_mark.index :]
        return text


def _children(node: yaml.Node | None, *keys: str) -> list[yaml.Node]:
    """The values at the end of a path of keys, where `*` is any key."""
    if not keys:
        return [node] if node else []
    entries = node.value if isinstance(node, yaml.MappingNode) else []
    return [found for key, value in entries if keys[0] in ("*", key.value) for found in _children(value, *keys[1:])]


def _paths(root: yaml.Node | None) -> Iterator[yaml.ScalarNode]:
    nodes = _children(root, "outputs", "hub", "tasks") + _children(root, "outputs", "hub", "tasks", "path")
    nodes += _children(root, "strata", "*", "path")
    nodes += _children(root, "fit", "*", "path") + _children(root, "fit", "observations", "*", "data", "path")
    for part in [root, *_children(root, "variants", "*")]:
        for graph in _children(part, "model", "graph") + _children(part, "model", "layers", "*", "graph"):
            nodes += _children(graph, "path") + _children(graph, "matrix", "path")
        nodes += _children(part, "model", "people", "path") + _children(part, "parameters", "*", "path")
        nodes += _children(part, "model", "tables", "*", "path")
    return (node for node in nodes if isinstance(node, yaml.ScalarNode) and node.tag != "!null")


def _plain(value: Any) -> Any:
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, os.PathLike | datetime.date):
        return str(value)
    if isinstance(value, Mapping):
        return dict(value)
    raise TypeError(f"a scenario cannot hold a {type(value).__name__}")
