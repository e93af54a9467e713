"""Prints the first good position of a fleet as JSON.

Usage: consume.py BOOTSTRAP_SERVER REGISTRY_URL FLEET
"""
import json
import sys
import uuid

from confluent_kafka import Consumer, avro
from confluent_kafka.avro.serializer.message_serializer import MessageSerializer

broker, registry, fleet = sys.argv[1:]
serializer = MessageSerializer(avro.CachedSchemaRegistryClient({"url": registry}))
consumer = Consumer({
    "bootstrap.servers": broker,
    "group.id": f"example-{uuid.uuid4()}",
    "auto.offset.reset": "earliest",
    "isolation.level": "read_committed",
})
consumer.subscribe(["positions"])

while True:
    message = consumer.poll(1)
    if message is None:
        continue
    if message.error():
        sys.exit(str(message.error()))
    position = serializer.decode_message(message.value())
    if position["fleet"] == fleet and position["status"] == "good":
        print(json.dumps(position))
        break
consumer.close()
