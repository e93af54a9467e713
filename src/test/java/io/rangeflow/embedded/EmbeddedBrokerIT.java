package io.rangeflow.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.awaitility.Awaitility.await;

import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedBrokerIT {
    @TempDir
    Path data;

    @Test
    void keepsACommittedTransactionAcrossARestartOnTheSamePort() throws Exception {
        int port;
        try (EmbeddedBroker broker = EmbeddedBroker.start(data, 0)) {
            port = broker.port();
            commit(broker.bootstrapServers(), "kept");
        }
        try (EmbeddedBroker broker = EmbeddedBroker.start(data, port)) {
            Map<String, Object> settings = Map.of(
                    "bootstrap.servers", broker.bootstrapServers(),
                    "group.id", "reader",
                    "isolation.level", "read_committed",
                    "auto.offset.reset", "earliest");
            List<String> values = new ArrayList<>();
            try (var consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
                consumer.subscribe(List.of("notes"));
                await().atMost(Duration.ofMinutes(1)).pollInSameThread().until(() -> {
                    consumer.poll(Duration.ofMillis(100)).forEach(record -> values.add(record.value()));
                    return !values.isEmpty();
                });
            }
            assertThat(values).containsExactly("kept");
        }
    }

    @Test
    void namesAPortInUseAndLeavesNothingRunning() throws Exception {
        try (ServerSocket taken = Loopback.reserve(0, "test")) {
            assertThatIOException()
                    .isThrownBy(() -> EmbeddedCluster.start(data, taken.getLocalPort(), 0))
                    .withMessageContaining("broker cannot listen on 127.0.0.1:" + taken.getLocalPort());
        }
        EmbeddedRegistry.start(data.resolve("registry"), 0).close();
    }

    private static void commit(String servers, String value) throws Exception {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", servers))) {
            admin.createTopics(List.of(new NewTopic("notes", 1, (short) 1)))
                    .all()
                    .get();
        }
        Map<String, Object> settings = Map.of("bootstrap.servers", servers, "transactional.id", "writer");
        try (var producer = new KafkaProducer<>(settings, new StringSerializer(), new StringSerializer())) {
            producer.initTransactions();
            producer.beginTransaction();
            producer.send(new ProducerRecord<>("notes", value)).get();
            producer.commitTransaction();
        }
    }
}
