"""Writes the dashboards' JSON into the folder that is given, or else over the committed files."""

import json
import sys
from pathlib import Path

from generator.compare import compare_dashboard
from generator.platform import platform_dashboard
from generator.run import run_dashboard
from grafana_foundation_sdk.cog.encoder import JSONEncoder


def write(folder: Path) -> None:
    dashboards = {"platform": platform_dashboard(), "run": run_dashboard(), "compare": compare_dashboard()}
    for name, dashboard in dashboards.items():
        (folder / f"{name}.json").write_text(json.dumps(dashboard, cls=JSONEncoder, indent=2) + "\n")


if __name__ == "__main__":
    write(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent / "dashboards")
