// Sends four anchors, then the ranges of a tag that stands at (3, 4).
// Usage: node produce.js BOOTSTRAP_SERVER REGISTRY_URL FLEET
const { setTimeout: sleep } = require('node:timers/promises');
const { AvroSerializer, SchemaRegistryClient, SerdeType } = require('@confluentinc/schemaregistry');
const { Kafka, Partitioners, logLevel } = require('kafkajs');

const ANCHORS = { A: [0, 0], B: [10, 0], C: [0, 10], D: [10, 10] };

async function main(broker, registry, fleet) {
  // The service has registered the schemas. Left to itself, this client would make one up from each value.
  const client = new SchemaRegistryClient({ baseURLs: [registry] });
  const serializer = new AvroSerializer(client, SerdeType.VALUE, { useLatestVersion: true });
  const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.ERROR });
  const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
  const send = async (topic, key, value) =>
    producer.send({ topic, messages: [{ key, value: await serializer.serialize(topic, value) }] });

  await producer.connect();
  for (const [anchor, [x, y]] of Object.entries(ANCHORS)) {
    await send('anchors', fleet === 'default' ? anchor : `${fleet}/${anchor}`, { fleet, anchor, x, y });
  }
  for (let round = 0; round < 20; round++) {
    const time = Date.now() / 1000;
    for (const [peer, [x, y]] of Object.entries(ANCHORS)) {
      await send('ranges', 'tag', { fleet, time, node: 'tag', peer, range: Math.hypot(x - 3, y - 4) });
    }
    await sleep(100);
  }
  await producer.disconnect();
}

main(...process.argv.slice(2));
