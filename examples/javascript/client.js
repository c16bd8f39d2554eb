// Opens a hypergraph, sends its edges, and prints their colors and the covers.
// Usage: node client.js [HYPERGRAPH]

const { randomUUID } = require("node:crypto");
const { readFileSync } = require("node:fs");
const confluent = require("@confluentinc/schemaregistry");
const { Kafka, Partitioners, logLevel } = require("kafkajs");

const brokers = (process.env.BOOTSTRAP_SERVERS ?? "127.0.0.1:9092").split(",");
const registryUrl = process.env.SCHEMA_REGISTRY_URL ?? "http://127.0.0.1:8081";
const prefix = process.env.TOPIC_PREFIX ?? "";
const schemaIdSerializer = process.env.SCHEMA_ID_IN_HEADER
  ? confluent.HeaderSchemaIdSerializer
  : confluent.PrefixSchemaIdSerializer;

const hypergraph = process.argv[2] ?? "javascript";
const nodes = ["door", "hall", "café"];
const edges = [["door", "hall"], ["café"], ["hall", "café"], ["door"], nodes];

const kafka = new Kafka({ brokers, logLevel: logLevel.WARN });
const registry = new confluent.SchemaRegistryClient({ baseURLs: [registryUrl] });

async function send(producer, topic, recordType, records) {
  // Not autoRegisterSchemas: that would make up a schema from the record, under another name.
  const schema = readFileSync(`${__dirname}/../../schemas/${recordType}.avsc`, "utf8");
  const useSchemaId = await registry.register(`${topic}-value`, { schema });
  const settings = { useSchemaId, schemaIdSerializer };
  const serializer = new confluent.AvroSerializer(registry, confluent.SerdeType.VALUE, settings);
  const messages = [];
  for (const record of records) {
    const defaults = JSON.parse(schema).fields.map((field) => [field.name, field.default]);
    const whole = { ...Object.fromEntries(defaults), ...record };
    const headers = {};
    const value = await serializer.serialize(topic, whole, headers);
    messages.push({ key: hypergraph, value, headers });
  }
  await producer.send({ topic, messages });
}

async function produce() {
  const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
  await producer.connect();
  await send(producer, `${prefix}hypergraphs`, "Hypergraph", [{ nodes }]);
  const records = edges.map((edge, index) => ({ id: `${index + 1}`, nodes: edge }));
  await send(producer, `${prefix}hyperedges`, "Hyperedge", records);
  await producer.disconnect();
}

async function consume() {
  const deserializer = new confluent.AvroDeserializer(registry, confluent.SerdeType.VALUE, {});
  const consumer = kafka.consumer({
    groupId: `example-${randomUUID()}`,
    readUncommitted: false, // An uncommitted color may yet be withdrawn.
    maxWaitTimeInMs: 500,
  });
  const topics = [`${prefix}color-assignments`, `${prefix}cover-completions`];
  await consumer.connect();
  await consumer.subscribe({ topics, fromBeginning: true });
  let edgesLeft = edges.length;
  let coversLeft = 0;
  await new Promise((done, fail) => {
    async function eachMessage({ topic, message }) {
      if (String(message.key) !== hypergraph) return;
      const record = await deserializer.deserialize(topic, message.value, message.headers);
      if (topic === `${prefix}cover-completions`) {
        console.log(`color ${record.color} is a cover: edges ${record.edgeIds.join(" ")}`);
        coversLeft--;
      } else if (!record.duplicate) {
        console.log(`edge ${record.edgeId} has color ${record.color}`);
        edgesLeft--;
        if (record.newNodes > 0 && record.missingNodes === 0) coversLeft++;
      }
      if (edgesLeft === 0 && coversLeft === 0) done();
    }
    consumer.on(consumer.events.CRASH, (event) => fail(event.payload.error));
    consumer.run({ eachMessage }).catch(fail);
  });
  await consumer.disconnect();
}

produce().then(consume);
