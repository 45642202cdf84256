"""Where a scenario names files, and how it pins them to their content."""

import re
from collections.abc import Iterator

import yaml

_PINNED = re.compile(r"(.*)#sha256=([0-9a-f]{64})(&stream=.*)?", re.DOTALL)


class Loader(yaml.BaseLoader):
    """Keeps every scalar as text, as the server does, so that `on`, `no` and `01` stay what they are."""


Loader.add_implicit_resolver("!null", re.compile(r"(~|null|Null|NULL|)$"), ["~", "n", "N", ""])
Loader.add_constructor("!null", lambda _loader, _node: None)


def split_pin(path: str) -> tuple[str, str | None]:
    """The name and the hash in a path such as `cases.csv#sha256=...`."""
    pinned = _PINNED.fullmatch(path)
    return (pinned[1], pinned[2]) if pinned else (path, None)


def copy_name(path: str, sha256: str) -> str:
    """The name of a file's copy in an output folder. It keeps its extension."""
    extension = re.search(r"(\.[A-Za-z]{2,4})?(\.gz)?\Z", path)
    return f"input-{sha256[:16]}{extension[0] if extension else ''}"


def paths_in(text: str) -> set[yaml.ScalarNode] | None:
    """The paths in a scenario or a run.json. None if it cannot be parsed, which the engine then explains."""
    try:
        root = yaml.compose(text, Loader)
        nodes = [node for scenario in (root, *_children(root, "scenario")) for node in _paths(scenario)]
    except (yaml.YAMLError, RecursionError):
        return None
    return {node for node in nodes if isinstance(node, yaml.ScalarNode) and node.tag != "!null"}


def _children(node: yaml.Node | None, *keys: str) -> list[yaml.Node]:
    """The values at the end of a path of keys, where `*` is any key."""
    if not keys:
        return [node] if node else []
    entries = node.value if isinstance(node, yaml.MappingNode) else []
    return [found for key, value in entries if keys[0] in ("*", key.value) for found in _children(value, *keys[1:])]


def _paths(root: yaml.Node | None) -> Iterator[yaml.Node]:
    yield from _children(root, "outputs", "hub", "tasks") + _children(root, "outputs", "hub", "tasks", "path")
    yield from _children(root, "strata", "*", "path")
    yield from _children(root, "fit", "*", "path") + _children(root, "fit", "observations", "*", "data", "path")
    for part in [root, *_children(root, "variants", "*")]:
        for graph in _children(part, "model", "graph") + _children(part, "model", "layers", "*", "graph"):
            yield from _children(graph, "path") + _children(graph, "matrix", "path")
        yield from _children(part, "model", "people", "path") + _children(part, "parameters", "*", "path")
        for table in _children(part, "model", "tables", "*"):
            yield from _table_paths(table)


def _table_paths(table: yaml.Node) -> Iterator[yaml.Node]:
    """A table with indices may be a mapping by label, with a file for each stratum."""
    yield from _children(table, "path")
    for entry in _children(table, "*"):
        yield from _table_paths(entry)
