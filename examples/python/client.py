"""Opens a hypergraph, sends its edges, prints their colors and the covers, and withdraws an edge.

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
registry = avro.CachedSchemaRegistryClient({"url": REGISTRY})
serde = avro.MessageSerializer(registry)
producer = Producer({**KAFKA, "enable.idempotence": True})  # Keeps the edges in order.


def check(error, _message):
    if error:
        raise KafkaException(error)


def send(topic, record_type, record, subject="value"):
    schema = avro.loads((SCHEMAS / f"{record_type}.avsc").read_text(encoding="utf-8"))
    # This Avro library does not fill in defaults when it writes.
    record = {field.name: field.default for field in schema.fields} | record
    schema_id = registry.register(f"{PREFIX}{topic}-{subject}", schema)
    value = serde.encode_record_with_schema_id(schema_id, record)
    producer.produce(PREFIX + topic, key=hypergraph, value=value, on_delivery=check)


send("hypergraphs", "Hypergraph", {"nodes": nodes, "withdrawals": True})
for number, edge in enumerate(edges, 1):
    send("hyperedges", "Hyperedge", {"id": str(number), "nodes": edge})
# It takes effect after the edges, since it goes to their partition.
withdrawal = {"id": str(uuid.uuid4()), "kind": "withdraw", "edgeId": "2"}
send("hyperedges", "Change", withdrawal, subject="io.coverstream.avro.Change")
producer.flush()

consumer = Consumer(
    {
        **KAFKA,
        "group.id": f"example-{uuid.uuid4()}",
        "auto.offset.reset": "earliest",
        "isolation.level": "read_committed",  # An uncommitted color may yet be undone.
    }
)
consumer.subscribe([PREFIX + "color-assignments", PREFIX + "cover-completions"])
answers_left, events_left, covers = len(edges) + 1, 0, set()
while answers_left > 0 or events_left > 0:
    message = consumer.poll(1)
    if message is None:
        continue
    check(message.error(), message)
    if message.key() != hypergraph.encode():
        continue
    record = serde.decode_message(message.value())
    color = record["color"]
    if message.topic() == PREFIX + "cover-completions":
        if record["broken"]:
            print(f"color {color} is broken: it lacks {' '.join(record['missing'])}")
        else:
            print(f"color {color} is a cover: edges {' '.join(record['edgeIds'])}")
        events_left -= 1
    elif not record["duplicate"]:
        print(f"edge {record['edgeId']} {'left' if record['withdrawn'] else 'has'} color {color}")
        answers_left -= 1
        # There is an event each time that a color becomes a cover or ceases to be one.
        if (record["missingNodes"] == 0) != (color in covers):
            covers ^= {color}
            events_left += 1
consumer.close()
