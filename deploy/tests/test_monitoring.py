"""Checks that the dashboards, their generator, the alerts and the docs agree."""

import itertools
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from deployment_files import DASHBOARDS, GRAFANA, ROOT

ALERTS = yaml.safe_load((ROOT / "deploy/prometheus/alerts.yml").read_text())["groups"][0]["rules"]
MANUAL = (ROOT / "docs/operations/monitoring.md").read_text()
PLATFORM = (GRAFANA / "dashboards/platform.json").read_text()


def metrics_in(text: str) -> set[str]:
    return {re.sub("_(bucket|sum)$", "", name) for name in re.findall(r"\b(?:epiloop|kafka)_\w+", text)}


def test_the_committed_dashboards_are_those_that_the_generator_writes(tmp_path: Path) -> None:
    subprocess.run([sys.executable, GRAFANA / "generate.py", tmp_path], check=True)
    written = {file.name: file.read_text() for file in tmp_path.iterdir()}
    committed = {file.name: file.read_text() for file in (GRAFANA / "dashboards").iterdir()}
    assert committed == written, "run .venv/bin/python deploy/grafana/generate.py"


@pytest.mark.parametrize("file", DASHBOARDS, ids=lambda file: file.stem)
def test_panels_fit_the_grid_and_do_not_overlap(file: Path) -> None:
    places = [panel["gridPos"] for panel in json.loads(file.read_text())["panels"]]
    cells = [
        cell
        for at in places
        for cell in itertools.product(range(at["x"], at["x"] + at["w"]), range(at["y"], at["y"] + at["h"]))
    ]
    assert max(column for column, _ in cells) < 24
    assert len(set(cells)) == len(cells)


@pytest.mark.parametrize(
    "name", ["waiting", "share", "backlog_seconds", "workers", "workers_lost_total", "lag_seconds"]
)
def test_the_platform_dashboard_shows_the_schedulers_state(name: str) -> None:
    assert "epiloop_runs_" + name in metrics_in(PLATFORM)


def test_queries_read_only_documented_metrics() -> None:
    assert metrics_in(PLATFORM + " ".join(rule["expr"] for rule in ALERTS)) <= metrics_in(MANUAL)


def test_every_alert_is_documented_and_has_a_test_in_which_it_fires() -> None:
    tests = yaml.safe_load((ROOT / "deploy/prometheus/alerts.test.yml").read_text())["tests"]
    fired = {case["alertname"] for test in tests for case in test["alert_rule_test"] if case.get("exp_alerts")}
    documented = set(re.findall(r"^\| `([A-Z]\w+)` \|", MANUAL, re.MULTILINE))
    assert {rule["alert"] for rule in ALERTS} == fired == documented
