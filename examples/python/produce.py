"""Sends four anchors, then the ranges of a tag that stands at (3, 4).

Usage: produce.py BOOTSTRAP_SERVER REGISTRY_URL FLEET
"""
import math
import sys
import time
from pathlib import Path

from confluent_kafka import Producer, avro
from confluent_kafka.avro.serializer.message_serializer import MessageSerializer

SCHEMAS = Path(__file__).resolve().parents[2] / "schemas"
ANCHORS = {"A": (0.0, 0.0), "B": (10.0, 0.0), "C": (0.0, 10.0), "D": (10.0, 10.0)}

broker, registry, fleet = sys.argv[1:]
producer = Producer({"bootstrap.servers": broker, "enable.idempotence": True, "message.timeout.ms": 30_000})
serializer = MessageSerializer(avro.CachedSchemaRegistryClient({"url": registry}))
anchor_schema = avro.load(SCHEMAS / "anchor.avsc")
range_schema = avro.load(SCHEMAS / "range.avsc")


def check(error, _message):
    if error:
        sys.exit(f"not delivered: {error}")


def send(topic, schema, key, value):
    # The key is plain text. AvroProducer would encode it as Avro too.
    producer.produce(topic, serializer.encode_record_with_schema(topic, schema, value), key, on_delivery=check)


for anchor, (x, y) in ANCHORS.items():
    key = anchor if fleet == "default" else f"{fleet}/{anchor}"
    send("anchors", anchor_schema, key, {"fleet": fleet, "anchor": anchor, "x": x, "y": y, "offset": 0.0})
producer.flush()

for _ in range(20):
    now = time.time()
    for anchor, place in ANCHORS.items():
        reading = {"fleet": fleet, "time": now, "node": "tag", "peer": anchor, "range": math.dist(place, (3, 4))}
        send("ranges", range_schema, "tag", reading)
    time.sleep(0.1)
producer.flush()
