"""Checks the dashboards against the model that Grafana publishes in its Foundation SDK."""

import enum
import importlib
import json
import typing
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest
from deployment_files import DASHBOARDS, GRAFANA
from grafana_foundation_sdk.cog.encoder import JSONEncoder
from grafana_foundation_sdk.cog.plugins import register_default_plugins
from grafana_foundation_sdk.models import common
from grafana_foundation_sdk.models.dashboard import Dashboard

register_default_plugins()


def lost(written: object, kept: object, path: str = "") -> Iterator[str]:
    """Yields the fields that did not survive being read into the model."""
    if isinstance(written, dict) and isinstance(kept, dict):
        for key, value in written.items():
            if key in kept:
                yield from lost(value, kept[key], f"{path}.{key}")
            else:
                yield f"{path}.{key}"
    elif isinstance(written, list) and isinstance(kept, list):
        for i, (value, other) in enumerate(zip(written, kept, strict=True)):
            yield from lost(value, other, f"{path}[{i}]")
    elif written != kept:
        yield path


def fits(value: object, hint: Any) -> bool:
    """Whether a plain value is of the declared type. Objects are checked field by field."""
    origin, arguments = typing.get_origin(hint), typing.get_args(hint)
    if origin is typing.Union:
        return any(fits(value, each) for each in arguments)
    if origin is typing.Literal:
        return value in arguments
    if isinstance(hint, enum.EnumMeta):
        return value in list(hint)
    if hint in (str, bool, int, float, type(None)):
        return isinstance(value, (int, float) if hint is float else hint)
    return True


def mistyped(node: object) -> Iterator[str]:
    if isinstance(node, list):
        for each in node:
            yield from mistyped(each)
    elif hasattr(node, "to_json"):
        for name, hint in typing.get_type_hints(type(node)).items():
            value = getattr(node, name)
            if not fits(value, hint):
                yield f"{type(node).__name__}.{name}"
            yield from mistyped(value)


def faults(written: dict[str, Any]) -> list[str]:
    model = Dashboard.from_json(written)
    kept = json.loads(JSONEncoder().encode(model))
    return [*lost(written, kept), *mistyped(model)]


@pytest.mark.parametrize("file", DASHBOARDS, ids=lambda file: file.stem)
def test_every_field_is_in_the_model_and_of_its_type(file: Path) -> None:
    assert faults(json.loads(file.read_text())) == []


@pytest.mark.parametrize("file", DASHBOARDS, ids=lambda file: file.stem)
def test_panels_use_known_plugins_overrides_and_provisioned_sources(file: Path) -> None:
    sources = (GRAFANA / "provisioning/datasources/epiloop.yml").read_text()
    custom = common.GraphFieldConfig.__annotations__
    known = {"unit"} | {"custom." + name.replace("_", "") for name in custom}
    for panel in json.loads(file.read_text())["panels"]:
        importlib.import_module("grafana_foundation_sdk.models." + panel["type"])
        assert f"uid: {panel['datasource']['uid']}\n" in sources
        for override in panel.get("fieldConfig", {}).get("overrides", []):
            assert {each["id"].lower() for each in override["properties"]} <= known


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ('"xField"', '"xFeld"'),
        ('"lineWidth"', '"lineWith"'),
        ('"never"', '"rarely"'),
        ('"maxPerRow": 2', '"maxPerRow": "2"'),
    ],
)
def test_the_check_notices_a_mistake(right: str, wrong: str) -> None:
    text = (GRAFANA / "dashboards/run.json").read_text()
    assert faults(json.loads(text.replace(right, wrong)))
