"""Runs nginx with the files and the command that each platform gives the gateway."""

import contextlib
import http.client
import re
import shutil
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from deployment_files import ROOT, compose, container, manifest
from loopback import echo_service, free_port, name_server

ADDRESSES = {"scenario-service": "127.0.0.2", "metrics-service": "127.0.0.3"}


@dataclass(frozen=True)
class GatewayContainer:
    command: list[str]
    files_by_path: dict[str, str]
    health_path: str


def under_compose() -> GatewayContainer:
    gateway = compose()["gateway"]
    mounts = (volume.split(":") for volume in gateway["volumes"])
    files = {target: (ROOT / source).read_text() for source, target, _ in mounts}
    return GatewayContainer(gateway["command"], files, urlsplit(gateway["healthcheck"]["test"][-1]).path)


def in_kubernetes() -> GatewayContainer:
    gateway = container("gateway")
    (folder,) = (mount["mountPath"] for mount in gateway["volumeMounts"] if mount["name"] == "routes")
    files = {f"{folder}/{name}": text for name, text in manifest("ConfigMap", "epiloop-gateway")["data"].items()}
    return GatewayContainer(gateway["command"], files, gateway["readinessProbe"]["httpGet"]["path"])


class Gateway:
    """The container's paths lie under a folder, and its port 8080 is a free one, for the services too."""

    def __init__(self, described: GatewayContainer, folder: Path) -> None:
        self.described = described
        self.folder = folder
        self.port = free_port()
        self.addresses = dict(ADDRESSES)

    def _on_loopback(self, text: str, dns_port: int) -> str:
        for name, address in ADDRESSES.items():
            # nginx would look these up in the system's DNS as it starts.
            text = text.replace(f"server {name}:", f"server {address}:")
        text = text.replace("listen 8080", "listen 127.0.0.1:8080").replace(":8080", f":{self.port}")
        return text.replace("resolver 127.0.0.11", f"resolver 127.0.0.1:{dns_port}")

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        with name_server(self.addresses) as dns_port:
            (self.folder / "tmp").mkdir()
            for path, text in self.described.files_by_path.items():
                file = Path(f"{self.folder}{path}")
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_text(self._on_loopback(text, dns_port))
            arguments = [f"{self.folder}{each}" if each.startswith("/") else each for each in self.described.command]
            program = shutil.which("nginx") or "/usr/sbin/nginx"
            with subprocess.Popen([program, "-e", "stderr", *arguments[1:]], stdout=subprocess.DEVNULL) as nginx:
                try:
                    self.await_reply(self.described.health_path, (200, ""))
                    yield
                finally:
                    nginx.terminate()

    def service(self, name: str) -> contextlib.AbstractContextManager[None]:
        return echo_service(name, self.addresses[name], self.port)

    def get(self, path: str) -> tuple[int, str]:
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=10)) as connection:
            connection.request("GET", path)
            reply = connection.getresponse()
            return reply.status, reply.read().decode()

    def await_reply(self, path: str, expected: tuple[int, str]) -> None:
        deadline = time.monotonic() + 15
        while time.monotonic() < deadline:
            with contextlib.suppress(ConnectionError):
                if self.get(path) == expected:
                    return
            time.sleep(0.1)
        assert self.get(path) == expected


@pytest.fixture(params=[under_compose, in_kubernetes])
def gateway(request: pytest.FixtureRequest, tmp_path: Path) -> Gateway:
    return Gateway(request.param(), tmp_path)


def test_the_number_of_processes_is_fixed(gateway: Gateway) -> None:
    main = gateway.described.files_by_path[gateway.described.command[-1]]
    assert re.findall(r"^worker_processes (\w+);", main, re.MULTILINE) == ["1"]


def test_it_is_healthy_and_serves_runs_without_metrics_service(gateway: Gateway) -> None:
    with gateway.running(), gateway.service("scenario-service"):
        assert gateway.get("/")[0] == 502
        assert gateway.get(gateway.described.health_path)[0] == 200
        assert gateway.get("/api/v1/runs") == (200, "scenario-service /api/v1/runs")


def test_each_route_reaches_its_service_with_its_path_and_query_unchanged(gateway: Gateway) -> None:
    routes = {
        "/api/v1/runs?set=a%3Db&seed=1": "scenario-service",
        "/api/v1/runs/backlog": "scenario-service",
        "/api/v1/datasets/abc": "scenario-service",
        "/api/v1/controllers/a%20b": "scenario-service",
        "/api/v1/runs?note=" + "%F0%9F%A6%A0" * 1000: "scenario-service",
        "/api/v1/tokens/analyst": "scenario-service",
        "/api/v1/whoami": "metrics-service",
        "/api/v1/results/1/outcomes.csv": "metrics-service",
        "/": "metrics-service",
    }
    with gateway.running(), gateway.service("scenario-service"), gateway.service("metrics-service"):
        for path, service in routes.items():
            assert gateway.get(path) == (200, f"{service} {path}")


def test_under_compose_it_follows_a_service_to_a_new_address(tmp_path: Path) -> None:
    gateway = Gateway(under_compose(), tmp_path)
    with gateway.running():
        with gateway.service("metrics-service"):
            assert gateway.get("/") == (200, "metrics-service /")
        gateway.addresses["metrics-service"] = "127.0.0.4"
        with gateway.service("metrics-service"):
            gateway.await_reply("/", (200, "metrics-service /"))
