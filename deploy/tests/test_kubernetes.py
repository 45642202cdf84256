"""Checks the scaler and the probes. KEDA's field names come from its metrics_api_scaler.go and its API types."""

import json
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from deployment_files import Document, container, manifest


def scaling() -> Document:
    spec: Document = manifest("ScaledObject", "sim-worker")["spec"]
    return spec


def trigger() -> Document:
    triggers: list[Document] = scaling()["triggers"]
    (only,) = triggers
    return only


def test_keda_reads_the_backlog_from_scenario_service() -> None:
    assert trigger()["type"] == "metrics-api"
    metadata = trigger()["metadata"]
    assert metadata.keys() == {"url", "valueLocation", "targetValue", "authMode"}
    assert all(isinstance(value, str) for value in metadata.values()), "KEDA's metadata is a map of strings"
    service = manifest("Service", "scenario-service")
    url = urlsplit(metadata["url"])
    assert url.hostname == "{name}.{namespace}.svc".format(**service["metadata"])
    assert url.port == service["spec"]["ports"][0]["port"]
    assert (url.path, metadata["valueLocation"]) == ("/api/v1/runs/backlog", "backlog_threads")


def test_keda_sends_the_token_that_scenario_service_expects() -> None:
    assert trigger()["metadata"]["authMode"] == "bearer"
    authentication = manifest("TriggerAuthentication", trigger()["authenticationRef"]["name"])
    (token,) = (each for each in container("scenario-service")["env"] if each["name"] == "EPILOOP_TOKEN")
    assert authentication["spec"]["secretTargetRef"] == [{"parameter": "token", **token["valueFrom"]["secretKeyRef"]}]


def test_the_threads_wanted_are_divided_by_those_of_one_worker() -> None:
    assert trigger()["metricType"] == "AverageValue"
    assert trigger()["metadata"]["targetValue"] == container("sim-worker")["resources"]["limits"]["cpu"]


def test_the_default_partitions_do_not_cap_the_workers() -> None:
    assert scaling()["maxReplicaCount"] > 12


def test_scaling_down_waits_for_long_batches_in_a_way_that_kubernetes_accepts(tmp_path: Path) -> None:
    behavior = scaling()["advanced"]["horizontalPodAutoscalerConfig"]["behavior"]
    assert 600 <= behavior["scaleDown"]["stabilizationWindowSeconds"] <= 3600, "Kubernetes allows an hour at most"
    # KEDA copies it into an autoscaler like this one.
    autoscaler = {
        "apiVersion": "autoscaling/v2",
        "kind": "HorizontalPodAutoscaler",
        "metadata": {"name": "sim-worker"},
        "spec": {
            "scaleTargetRef": {"kind": "Deployment", "name": "sim-worker"},
            "maxReplicas": 1,
            "behavior": behavior,
        },
    }
    file = tmp_path / "autoscaler.yaml"
    file.write_text(json.dumps(autoscaler))
    subprocess.run([Path(sys.executable).with_name("kubernetes-validate"), "--strict", file], check=True)


@pytest.mark.parametrize("service", ["scenario-service", "metrics-service"])
def test_a_service_with_routes_stays_reachable_while_kafka_is_down(service: str) -> None:
    assert container(service)["readinessProbe"]["httpGet"]["path"] == "/q/health/live"
