"""The Kafka side of an external controller."""

from collections.abc import Mapping
from typing import Any

from confluent_kafka import Consumer, KafkaException, Producer, TopicPartition
from google.protobuf.message import DecodeError

from epiloop._errors import EpiloopError
from epiloop._loop_pb2 import CaseCounts, Decisions
from epiloop._presence import Address

_PATIENCE_SECONDS = 20


class Line:
    """Takes requests from a controller's topic, and sends replies. A worker asks again, so no offset is kept."""

    def __init__(self, address: Address, settings: Mapping[str, Any] | None, *, shared: bool) -> None:
        """If `shared`, the controllers of one fingerprint split the requests. Otherwise it hears all from now on."""
        self.address = address
        topic = address.topic
        common = {"bootstrap.servers": address.kafka, "socket.nagle.disable": True, **(settings or {})}
        self._producer = Producer({"linger.ms": 0, **common})
        self._consumer = Consumer(
            {
                "group.id": f"{topic}.{address.fingerprint}" if address.fingerprint else topic,
                "enable.auto.commit": False,
                "auto.offset.reset": "latest",
                "session.timeout.ms": 6000,
                "heartbeat.interval.ms": 1000,
                "fetch.wait.max.ms": 100,
                **common,
            }
        )
        try:
            partitions = self._consumer.list_topics(topic, _PATIENCE_SECONDS).topics[topic].partitions
            if shared:
                self._consumer.subscribe([topic])
            else:
                self._consumer.assign([self._end(TopicPartition(topic, each)) for each in partitions])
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
        """None if nothing came, or nothing that can be read, or a request for another controller of this name."""
        self._producer.poll(0)
        record = self._consumer.poll(seconds)
        if record is None or record.error():
            return None
        try:
            request = CaseCounts.FromString(record.value() or b"")
        except DecodeError:
            return None
        return request if request.controller_fingerprint == self.address.fingerprint else None

    def send(self, request: CaseCounts, reply: Decisions) -> None:
        reply.request_id = request.request_id
        reply.controller_fingerprint = self.address.fingerprint
        self._producer.produce(
            self.address.decisions_topic, reply.SerializeToString(), request.request_id, request.reply_partition
        )

    def close(self) -> None:
        self._producer.flush(2)
        self._producer.purge()
        self._consumer.close()
