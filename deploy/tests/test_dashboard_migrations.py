"""Checks that Grafana's migrations leave the dashboards as they are written.

The rules come from Grafana's source. On loading a dashboard, `DashboardMigrator` rewrites one of an older
`schemaVersion`, and `VizPanel` calls the plugin's migration handler if a panel's `pluginVersion` is not Grafana's own.
"""

import importlib.metadata
import json
from pathlib import Path

import pytest
from deployment_files import DASHBOARDS, Document, compose

SCHEMA_VERSION_OF_RELEASE = {"11.6": 41}

# A handler compares parseFloat(pluginVersion) with this number, and takes a missing version for an old one.
# Read a plugin's module.tsx and its handlers before you add its type.
REWRITTEN_BELOW = {
    # xyChartMigrationHandler forces manual mapping, and ties each series to frame 0.
    "xychart": 11.1,
    # sharedSingleStatMigrationHandler moves options into the field config, and sets limits for percentages.
    "gauge": 8.0,
    # tableMigrationHandler goes by no version. It moves only options for wrapping, hiding and footers.
    "table": 0.0,
    # These two have no migration handler.
    "timeseries": 0.0,
    "trend": 0.0,
}

PANELS = [
    pytest.param(panel, id=f"{file.stem}: {panel['title']}")
    for file in DASHBOARDS
    for panel in json.loads(file.read_text())["panels"]
]


def grafana_version() -> str:
    return str(compose()["grafana"]["image"]).partition(":")[2]


def release(version: str) -> str:
    return ".".join(version.split(".")[:2])


def test_the_sdk_is_that_of_the_grafana_that_compose_runs() -> None:
    sdk_version = importlib.metadata.version("grafana_foundation_sdk").partition("!")[2]
    assert release(sdk_version) == release(grafana_version())


@pytest.mark.parametrize("file", DASHBOARDS, ids=lambda file: file.stem)
def test_no_dashboard_migration_applies(file: Path) -> None:
    assert json.loads(file.read_text())["schemaVersion"] == SCHEMA_VERSION_OF_RELEASE[release(grafana_version())]


@pytest.mark.parametrize("panel", PANELS)
def test_the_compose_grafana_calls_no_handler(panel: Document) -> None:
    assert panel.get("pluginVersion") == grafana_version()
    # A panel-change handler runs on loading only for a panel that was converted from a retired type.
    assert "autoMigrateFrom" not in panel


@pytest.mark.parametrize("panel", PANELS)
def test_the_handler_that_another_version_calls_keeps_the_options(panel: Document) -> None:
    assert float(release(panel.get("pluginVersion", "0.0"))) >= REWRITTEN_BELOW[panel["type"]]


@pytest.mark.parametrize("panel", PANELS)
def test_the_field_config_that_handlers_read_unchecked_is_there(panel: Document) -> None:
    assert panel.get("fieldConfig", {}).keys() == {"defaults", "overrides"}


def test_the_cost_map_draws_a_series_for_each_variant() -> None:
    """prepSeries makes a series from every frame only in automatic mapping, and without a frame matcher."""
    panels = [panel for file in DASHBOARDS for panel in json.loads(file.read_text())["panels"]]
    (cost_map,) = (panel for panel in panels if panel["type"] == "xychart")
    (partition,) = cost_map["transformations"]
    assert (partition["id"], partition["options"]["fields"]) == ("partitionByValues", ["variant"])
    assert cost_map["options"]["mapping"] == "auto"
    assert cost_map["options"]["series"] == [{}]
