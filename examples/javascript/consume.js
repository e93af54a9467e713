// Prints the first good position of a fleet as JSON.
// Usage: node consume.js BOOTSTRAP_SERVER REGISTRY_URL FLEET
const { randomUUID } = require('node:crypto');
const { AvroDeserializer, SchemaRegistryClient, SerdeType } = require('@confluentinc/schemaregistry');
const { Kafka, logLevel } = require('kafkajs');

async function main(broker, registry, fleet) {
  const deserializer = new AvroDeserializer(new SchemaRegistryClient({ baseURLs: [registry] }), SerdeType.VALUE, {});
  const kafka = new Kafka({ brokers: [broker], logLevel: logLevel.NOTHING });
  const consumer = kafka.consumer({ groupId: `example-${randomUUID()}`, maxWaitTimeInMs: 200 });

  await consumer.connect();
  await consumer.subscribe({ topic: 'positions', fromBeginning: true });
  const found = await new Promise((resolve, reject) => {
    consumer.on(consumer.events.CRASH, (event) => reject(event.payload.error));
    consumer.run({
      eachMessage: async ({ topic, message }) => {
        const position = await deserializer.deserialize(topic, message.value);
        if (position.fleet === fleet && position.status === 'good') {
          resolve(position);
        }
      },
    });
  });
  console.log(JSON.stringify(found));
  await consumer.disconnect();
}

main(...process.argv.slice(2));
