"""Checks that the host can reach Compose's Kafka, and nothing else can reach the stack."""

from deployment_files import compose


def listeners(setting: str) -> dict[str, str]:
    return dict(entry.split("://") for entry in compose()["kafka"]["environment"][setting].split(","))


def listener_that_advertises(address: str) -> str:
    (name,) = (name for name, advertised in listeners("KAFKA_ADVERTISED_LISTENERS").items() if advertised == address)
    return name


def test_external_controllers_are_sent_to_a_published_listener_that_advertises_that_address() -> None:
    public = compose()["scenario-service"]["environment"]["EPILOOP_PUBLIC_KAFKA"]
    name = listener_that_advertises(public)
    host, _, port = listeners("KAFKA_LISTENERS")[name].partition(":")
    assert host == "", "Docker forwards to the container's own address, so the listener must bind them all"
    assert f"{public}:{port}" in compose()["kafka"]["ports"]
    assert f"{name}:PLAINTEXT" in compose()["kafka"]["environment"]["KAFKA_LISTENER_SECURITY_PROTOCOL_MAP"].split(",")


def test_the_services_reach_kafka_by_its_name_in_the_network() -> None:
    inner = compose()["sim-worker"]["environment"]["EPILOOP_KAFKA"]
    assert "kafka" + listeners("KAFKA_LISTENERS")[listener_that_advertises(inner)] == inner


def test_ports_are_published_on_loopback_only() -> None:
    ports = [port for service in compose().values() for port in service.get("ports", [])]
    assert {port.partition(":")[0] for port in ports} == {"127.0.0.1"}
