"""The deployment files, as the checks read them."""

import functools
import re
import subprocess
from pathlib import Path
from typing import Any

import yaml

Document = dict[str, Any]

ROOT = Path(__file__).parents[2]
GRAFANA = ROOT / "deploy/grafana"
DASHBOARDS = [GRAFANA / "dashboards" / f"{name}.json" for name in ("platform", "run", "compare")]
SERVICES = ["scenario-service", "metrics-service", "policy-controller", "sim-worker"]


@functools.cache
def compose() -> dict[str, Document]:
    """Compose's services, with each optional variable at its default."""
    text = re.sub(r"\$\{\w+:-([^}]*)}", r"\1", (ROOT / "docker-compose.yml").read_text())
    services: dict[str, Document] = yaml.safe_load(text)["services"]
    return services


@functools.cache
def _rendered_manifests() -> list[Document]:
    return list(yaml.safe_load_all(subprocess.check_output(["kubectl", "kustomize", ROOT / "deploy/kubernetes"])))


def manifest(kind: str, name: str) -> Document:
    """The one rendered object of a kind whose name starts so. Kustomize adds a hash to a ConfigMap's name."""
    (found,) = (
        each for each in _rendered_manifests() if each["kind"] == kind and each["metadata"]["name"].startswith(name)
    )
    return found


def container(deployment: str) -> Document:
    containers: list[Document] = manifest("Deployment", deployment)["spec"]["template"]["spec"]["containers"]
    (only,) = containers
    return only
