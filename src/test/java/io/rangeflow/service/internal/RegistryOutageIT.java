package io.rangeflow.service.internal;

import static io.rangeflow.service.internal.Deployment.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.rangeflow.embedded.EmbeddedBroker;
import io.rangeflow.embedded.EmbeddedRegistry;
import io.rangeflow.model.Range;
import io.rangeflow.model.Times;
import io.rangeflow.simulation.Scenario;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.tracking.TrackingOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.io.EncoderFactory;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegistryOutageIT {
    private static final Schema OLDER = required().endRecord();
    private static final Schema NEWER = required().optionalInt("rssi").endRecord();

    @TempDir
    Path directory;

    @Test
    void pausesWhileTheRegistryIsAwayAndThenReadsOlderAndNewerWriters() throws Exception {
        Log log = Log.of(new Simulation(Scenario.defaults().withNodes(5)), Duration.ofSeconds(2));
        EmbeddedRegistry registry = EmbeddedRegistry.start(directory.resolve("registry"), 0);
        try (EmbeddedBroker broker = EmbeddedBroker.start(directory.resolve("broker"), 0);
                Deployment deployment = new Deployment(broker.bootstrapServers(), registry.url(), directory, 2);
                Service service = Service.start(
                        deployment.config.with("transaction.timeout.ms", 3000),
                        Plan.live(TrackingOptions.defaults(), 2, 1))) {
            deployment.publish(new Log(log.anchors(), List.of()));
            List<Schema> schemas = List.of(OLDER, NEWER);
            String topic = deployment.config.topics().ranges();
            List<Integer> ids = List.of(register(registry, topic, OLDER), register(registry, topic, NEWER));
            patiently().until(() -> service.notReady().isEmpty());

            registry.close();
            try (var producer = new KafkaProducer<>(
                    Map.of("bootstrap.servers", broker.bootstrapServers(), "linger.ms", 0),
                    new StringSerializer(),
                    new ByteArraySerializer())) {
                for (int i = 0; i < log.ranges().size(); i++) {
                    Range range = log.ranges().get(i);
                    byte[] value = encode(range, schemas.get(i % 2), ids.get(i % 2));
                    producer.send(new ProducerRecord<>(topic, range.node(), value))
                            .get();
                }
            }
            // Longer than the quiet time and than a transaction may last.
            patiently()
                    .during(Duration.ofSeconds(5))
                    .until(() -> service.notReady().orElse("").contains("schema registry"));
            assertThat(service.failure()).isEmpty();
            assertThat(ServiceIT.metric(service, "rangeflow_paused")).isEqualTo(1);

            registry = EmbeddedRegistry.start(directory.resolve("registry"), registry.port());
            deployment.assertPositions(log.direct());
            assertThat(deployment.rejects()).isEmpty();
            patiently().until(() -> service.notReady().isEmpty());
        } finally {
            registry.close();
        }
    }

    private static SchemaBuilder.FieldAssembler<Schema> required() {
        return SchemaBuilder.record("io.rangeflow.avro.RangeRecord")
                .fields()
                .requiredString("node")
                .requiredString("peer")
                .requiredDouble("range")
                .requiredDouble("time");
    }

    private static int register(EmbeddedRegistry registry, String topic, Schema schema) throws Exception {
        ObjectMapper json = new ObjectMapper();
        HttpRequest request = HttpRequest.newBuilder(
                        URI.create(registry.url() + "/subjects/" + topic + "-value/versions"))
                .header("Content-Type", "application/vnd.schemaregistry.v1+json")
                .POST(HttpRequest.BodyPublishers.ofString(json.writeValueAsString(Map.of("schema", schema.toString()))))
                .build();
        String answer = HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofString())
                .body();
        return json.readTree(answer).required("id").asInt();
    }

    private static byte[] encode(Range range, Schema schema, int id) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(ByteBuffer.allocate(5).put((byte) 0).putInt(id).array());
        GenericRecordBuilder record = new GenericRecordBuilder(schema)
                .set("time", Times.seconds(range.time()))
                .set("node", range.node())
                .set("peer", range.peer())
                .set("range", range.distance());
        new GenericDatumWriter<>(schema)
                .write(record.build(), EncoderFactory.get().directBinaryEncoder(bytes, null));
        return bytes.toByteArray();
    }
}
