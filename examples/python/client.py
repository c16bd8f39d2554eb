"""Opens a hypergraph, sends its edges, and prints their colors and the covers.

Usage: client.py [HYPERGRAPH]
"""

import os
import sys
import uuid
from pathlib import Path

from confluent_kafka import Consumer, KafkaException, Producer, avro

KAFKA = {"bootstrap.servers": os.getenv("BOOTSTRAP_SERVERS", "127.0.0.1:9092")}
REGISTRY = os.getenv("SCHEMA_REGISTRY_URL", "http://127.0.0.1:8081")
PREFIX = os.getenv("TOPIC_PREFIX", "")
SCHEMAS = Path(__file__).resolve().parents[2] / "schemas"

hypergraph = sys.argv[1] if len(sys.argv) > 1 else "python"
nodes = ["door", "hall", "café"]
edges = [["door", "hall"], ["café"], ["hall", "café"], ["door"], nodes]

# The key is plain UTF-8, so only the value goes through the registry.
serde = avro.MessageSerializer(avro.CachedSchemaRegistryClient({"url": REGISTRY}))
producer = Producer({**KAFKA, "enable.idempotence": True})  # Keeps the edges in order.


def check(error, _message):
    if error:
        raise KafkaException(error)


def send(topic, record_type, record):
    schema = avro.loads((SCHEMAS / f"{record_type}.avsc").read_text(encoding="utf-8"))
    # This Avro library does not fill in defaults when it writes.
    record = {field.name: field.default for field in schema.fields} | record
    value = serde.encode_record_with_schema(PREFIX + topic, schema, record)
    producer.produce(PREFIX + topic, key=hypergraph, value=value, on_delivery=check)


send("hypergraphs", "Hypergraph", {"nodes": nodes})
for number, edge in enumerate(edges, 1):
    send("hyperedges", "Hyperedge", {"id": str(number), "nodes": edge})
producer.flush()

consumer = Consumer(
    {
        **KAFKA,
        "group.id": f"example-{uuid.uuid4()}",
        "auto.offset.reset": "earliest",
        "isolation.level": "read_committed",  # An uncommitted color may yet be withdrawn.
    }
)
consumer.subscribe([PREFIX + "color-assignments", PREFIX + "cover-completions"])
edges_left, covers_left = len(edges), 0
while edges_left > 0 or covers_left > 0:
    message = consumer.poll(1)
    if message is None:
        continue
    check(message.error(), message)
    if message.key() != hypergraph.encode():
        continue
    record = serde.decode_message(message.value())
    if message.topic() == PREFIX + "cover-completions":
        print(f"color {record['color']} is a cover: edges {' '.join(record['edgeIds'])}")
        covers_left -= 1
    elif not record["duplicate"]:
        print(f"edge {record['edgeId']} has color {record['color']}")
        edges_left -= 1
        if record["newNodes"] > 0 and record["missingNodes"] == 0:
            covers_left += 1
consumer.close()
