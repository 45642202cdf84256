"""Checks that each JVM has a memory limit, and fits into it on a machine of any size."""

import re

import pytest
from deployment_files import ROOT, SERVICES, compose, container

# What a JVM needs besides its heap: classes, compiled code, stacks and network buffers.
OVERHEAD_MIB = 256


def mebibytes(size: str) -> int:
    """Reads Docker's and Java's 2g, and Kubernetes' 2Gi."""
    number = size.removesuffix("i").lower()
    return int(number[:-1]) * {"m": 1, "g": 1024}[number[-1]]


def option(prefix: str, text: str) -> str:
    (value,) = re.findall(re.escape(prefix) + r"(\w+)", text)
    return str(value)


def beside_the_heap_mib(limit: str) -> float:
    heap_percent = int(option("-XX:MaxRAMPercentage=", (ROOT / "deploy/Dockerfile").read_text()))
    return mebibytes(limit) * (1 - heap_percent / 100)


@pytest.mark.parametrize("service", SERVICES)
def test_compose_limits_memory_with_room_beside_the_heap(service: str) -> None:
    assert beside_the_heap_mib(compose()[service]["mem_limit"]) >= OVERHEAD_MIB


@pytest.mark.parametrize("service", SERVICES)
def test_kubernetes_limits_memory_with_room_beside_the_heap(service: str) -> None:
    assert beside_the_heap_mib(container(service)["resources"]["limits"]["memory"]) >= OVERHEAD_MIB


def test_kafkas_limit_holds_the_broker_and_its_health_check() -> None:
    kafka = compose()["kafka"]
    heaps = [kafka["environment"]["KAFKA_HEAP_OPTS"], " ".join(kafka["healthcheck"]["test"])]
    assert sum(mebibytes(option("-Xmx", each)) + OVERHEAD_MIB for each in heaps) <= mebibytes(kafka["mem_limit"])


@pytest.mark.parametrize("service", [name for name in SERVICES if name != "sim-worker"])
def test_compose_fixes_the_cores_of_a_jvm_that_simulates_nothing(service: str) -> None:
    assert int(option("-XX:ActiveProcessorCount=", compose()[service]["environment"]["JAVA_TOOL_OPTIONS"])) > 0


@pytest.mark.parametrize("service", SERVICES)
def test_kubernetes_fixes_the_cores_that_a_jvm_sees(service: str) -> None:
    options = {each["name"]: each.get("value") for each in container(service)["env"]}.get("JAVA_TOOL_OPTIONS", "")
    assert "cpu" in container(service)["resources"]["limits"] or "-XX:ActiveProcessorCount=" in options
