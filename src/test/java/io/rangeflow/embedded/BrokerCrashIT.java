package io.rangeflow.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BrokerCrashIT {
    private static final TopicPartition PARTITION = new TopicPartition("topic", 0);

    @Test
    void completesACommitThatWasUnderWayWhenItsProcessDied(@TempDir Path directory) throws Exception {
        Process crash = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Crash.class.getName(),
                        directory.resolve("data").toString())
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve("log").toFile())
                .start();
        try {
            assertThat(crash.waitFor(3, TimeUnit.MINUTES)).isTrue();
            assertThat(crash.exitValue()).isZero();
        } finally {
            crash.destroyForcibly();
        }

        List<String> committed = new ArrayList<>();
        try (EmbeddedBroker broker = EmbeddedBroker.start(directory.resolve("data"), 0);
                var consumer = new KafkaConsumer<>(
                        Map.of("bootstrap.servers", broker.bootstrapServers(), "isolation.level", "read_committed"),
                        new StringDeserializer(),
                        new StringDeserializer())) {
            consumer.assign(List.of(PARTITION));
            consumer.seek(PARTITION, 0);
            await().atMost(Duration.ofMinutes(1)).pollInSameThread().untilAsserted(() -> {
                consumer.poll(Duration.ofMillis(100)).forEach(record -> committed.add(record.value()));
                assertThat(committed).containsExactly("kept");
            });
        }
    }

    /** A commit returns once it is decided, before the partitions have been told. This dies at that moment. */
    static final class Crash {
        private Crash() {}

        public static void main(String[] args) throws Exception {
            String servers = EmbeddedBroker.start(Path.of(args[0]), 0).bootstrapServers();
            Admin admin = Admin.create(Map.of("bootstrap.servers", servers));
            admin.createTopics(List.of(new NewTopic(PARTITION.topic(), 1, (short) 1)))
                    .all()
                    .get();
            await().atMost(Duration.ofMinutes(1))
                    .ignoreExceptions()
                    .untilAsserted(() -> admin.listOffsets(Map.of(PARTITION, OffsetSpec.latest()))
                            .all()
                            .get());
            var producer = new KafkaProducer<>(
                    Map.of("bootstrap.servers", servers, "transactional.id", "crash"),
                    new StringSerializer(),
                    new StringSerializer());
            producer.initTransactions();
            producer.beginTransaction();
            producer.send(new ProducerRecord<>(PARTITION.topic(), "kept")).get();
            producer.commitTransaction();
            Runtime.getRuntime().halt(0);
        }
    }
}
