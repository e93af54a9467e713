"""A gateway that knows only some of the fields, in an order of its own."""
import json
import math
import sys
import time

from confluent_kafka import avro

broker, registry, fleet = sys.argv[1:]


def record(name, **fields):
    listed = [{"name": field, "type": kind} for field, kind in fields.items()]
    return avro.loads(json.dumps({"type": "record", "name": name, "namespace": "io.rangeflow.avro", "fields": listed}))


anchor_schema = record("AnchorRecord", fleet="string", anchor="string", x=["null", "double"], y=["null", "double"])
range_schema = record("RangeRecord", fleet="string", node="string", peer="string", range="double", time="double")
producer = avro.AvroProducer(
    {"bootstrap.servers": broker, "schema.registry.url": registry}, default_key_schema=avro.loads('"string"'))

anchors = {"A": (0.0, 0.0), "B": (10.0, 0.0), "C": (0.0, 10.0), "D": (10.0, 10.0)}
for anchor, (x, y) in anchors.items():
    value = {"fleet": fleet, "anchor": anchor, "x": x, "y": y}
    producer.produce(topic="anchors", key=f"{fleet}/{anchor}", value=value, value_schema=anchor_schema)
producer.flush()

start = time.time()
for step in range(10):
    for anchor, place in anchors.items():
        value = {"fleet": fleet, "time": start + step / 10, "node": "tag", "peer": anchor, "range": math.dist(place, (3, 4))}
        producer.produce(topic="ranges", key="tag", value=value, value_schema=range_schema)
producer.flush()
