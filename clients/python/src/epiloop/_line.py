"""The Kafka side of an external controller."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

from confluent_kafka import Consumer, KafkaException, Producer, TopicPartition
from google.protobuf.message import DecodeError

from epiloop._client import Client
from epiloop._errors import EpiloopError
from epiloop._loop_pb2 import CaseCounts, Decisions

_PATIENCE_SECONDS = 20


class Line:
    """Takes requests from a controller's topic, and sends replies. A worker asks again, so no offset is kept."""

    def __init__(self, client: Client, controller: str, settings: Mapping[str, Any] | None, *, shared: bool) -> None:
        """If `shared`, the controllers of one name split the requests. Otherwise this one hears all from now on."""
        where = client._call("PUT", f"controllers/{quote(controller, safe='')}").json()
        common = {"bootstrap.servers": where["kafka"], "socket.nagle.disable": True, **(settings or {})}
        self._replies = where["decisions_topic"]
        self._producer = Producer({"linger.ms": 0, **common})
        self._consumer = Consumer(
            {
                "group.id": where["topic"],
                "enable.auto.commit": False,
                "auto.offset.reset": "latest",
                "session.timeout.ms": 6000,
                "heartbeat.interval.ms": 1000,
                "fetch.wait.max.ms": 100,
                **common,
            }
        )
        try:
            partitions = self._consumer.list_topics(where["topic"], _PATIENCE_SECONDS).topics[where["topic"]].partitions
            if shared:
                self._consumer.subscribe([where["topic"]])
            else:
                self._consumer.assign([self._end(TopicPartition(where["topic"], each)) for each in partitions])
        except KafkaException as error:
            self._consumer.close()
            raise EpiloopError(
                f"cannot reach Kafka at {common['bootstrap.servers']} ({error.args[0].str()});"
                " pass kafka={'bootstrap.servers': ...} with an address that works from here"
            ) from None

    def _end(self, partition: TopicPartition) -> TopicPartition:
        partition.offset = self._consumer.get_watermark_offsets(partition, _PATIENCE_SECONDS)[1]
        return partition

    def receive(self, seconds: float) -> CaseCounts | None:
        """None if nothing came, or nothing that can be read."""
        self._producer.poll(0)
        record = self._consumer.poll(seconds)
        if record is None or record.error():
            return None
        try:
            return CaseCounts.FromString(record.value() or b"")
        except DecodeError:
            return None

    def send(self, request: CaseCounts, reply: Decisions) -> None:
        reply.request_id = request.request_id
        self._producer.produce(self._replies, reply.SerializeToString(), request.request_id, request.reply_partition)

    def close(self) -> None:
        self._producer.flush(2)
        self._consumer.close()
