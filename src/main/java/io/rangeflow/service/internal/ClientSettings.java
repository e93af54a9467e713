package io.rangeflow.service.internal;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The properties of each Kafka client: the service's defaults, under the user's settings. */
public final class ClientSettings {
    static final String DEFAULT_APPLICATION = "rangeflow";

    /**
     * Only closed segments of a changelog are compacted, and the brokers' usual 1 GiB would make restoring slow. This is
     * what Streams itself asks for a repartition topic, and the least that Confluent Cloud allows.
     */
    private static final int SEGMENT_BYTES = 50 << 20;

    private static final Pattern OTHER_KEY = Pattern.compile("(schema\\.registry|basic\\.auth|bearer\\.auth|consumer"
            + "|producer|admin|topic|client\\.tag|(main|restore|global)\\.consumer|sasl|ssl)\\..*"
            + "|(ranges|anchors|positions|rejects|gossip|zones|events)\\.topic"
            + "|auto\\.register\\.schemas|use\\.latest\\.version|value\\.subject\\.name\\.strategy");

    /** The one codec that every client reads with nothing added; KafkaJS has no other. */
    private static final String COMPRESSION = "gzip";

    private ClientSettings() {}

    /** Exactly-once, tuned for latency. */
    public static Properties streams(ServiceConfig config) {
        Map<String, String> defaults = new HashMap<>();
        defaults.put(StreamsConfig.APPLICATION_ID_CONFIG, DEFAULT_APPLICATION);
        defaults.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
        // A range waits for two commits on its way to a position. At least once, it waits for none.
        boolean atLeastOnce = StreamsConfig.AT_LEAST_ONCE.equals(config.get(StreamsConfig.PROCESSING_GUARANTEE_CONFIG));
        defaults.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, atLeastOnce ? "1000" : "20");
        defaults.put(StreamsConfig.POLL_MS_CONFIG, "10");
        // The topology orders its input itself, by progress marks.
        defaults.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, "-1");
        defaults.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, "60000");
        defaults.put(ProducerConfig.LINGER_MS_CONFIG, "5");
        defaults.put(ProducerConfig.BATCH_SIZE_CONFIG, "131072");
        defaults.put(StreamsConfig.topicPrefix(TopicConfig.SEGMENT_BYTES_CONFIG), String.valueOf(SEGMENT_BYTES));
        // How long the partitions of an instance that was killed stand still.
        defaults.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, "10000");
        defaults.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, "1000");
        // Ranges of an aborted transaction are not input, whatever the guarantee.
        defaults.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        if (config.isEmbedded()) {
            spareTheDisk(defaults, atLeastOnce);
        }
        Properties properties = new Properties();
        properties.putAll(defaults);
        config.values().forEach((key, value) -> {
            // The registry's client is the only reader of its secrets, and so are the HTTP server, the sources and the
            // outputs.
            if (!key.matches("(schema\\.registry|basic\\.auth|bearer\\.auth|http|mqtt|webhook)\\..*|input|webhook")) {
                properties.put(key, value);
            }
        });
        return properties;
    }

    /** A small fleet's records are outweighed by those of its transactions, and compress only in batches. */
    private static void spareTheDisk(Map<String, String> defaults, boolean atLeastOnce) {
        if (!atLeastOnce) {
            defaults.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, "200");
            // A commit sends what is waiting, and nothing is seen before it.
            defaults.put(ProducerConfig.LINGER_MS_CONFIG, "200");
        }
        defaults.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, COMPRESSION);
        // Most of what an idle service costs is this loop.
        defaults.put(StreamsConfig.POLL_MS_CONFIG, "100");
        defaults.put(StreamsConfig.topicPrefix(TopicConfig.SEGMENT_BYTES_CONFIG), String.valueOf(16 << 20));
    }

    static Map<String, Object> admin(ServiceConfig config) {
        return select(config, AdminClientConfig.configNames(), StreamsConfig.ADMIN_CLIENT_PREFIX);
    }

    static Map<String, Object> producer(ServiceConfig config) {
        Map<String, Object> settings = select(config, ProducerConfig.configNames(), StreamsConfig.PRODUCER_PREFIX);
        settings.putIfAbsent(ProducerConfig.BATCH_SIZE_CONFIG, 131_072);
        // In batches of this many milliseconds, ranges compress to a fifth.
        settings.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 100);
        settings.putIfAbsent(ProducerConfig.COMPRESSION_TYPE_CONFIG, COMPRESSION);
        settings.remove(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG);
        return settings;
    }

    /** The user's {@code topic.*} settings, but for the clean-up policy, which is part of what each topic means. */
    static Map<String, String> topic(ServiceConfig config) {
        Map<String, String> settings = new HashMap<>();
        config.values().forEach((key, value) -> {
            if (key.startsWith(StreamsConfig.TOPIC_PREFIX)) {
                settings.put(key.substring(StreamsConfig.TOPIC_PREFIX.length()), value);
            }
        });
        settings.remove(TopicConfig.CLEANUP_POLICY_CONFIG);
        return settings;
    }

    /** For a reader that belongs to no group. */
    public static Map<String, Object> consumer(ServiceConfig config) {
        Map<String, Object> settings = select(config, ConsumerConfig.configNames(), StreamsConfig.CONSUMER_PREFIX);
        settings.keySet().removeIf(key -> key.startsWith("group."));
        settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        // A fetch ends as soon as there is a record, so this only makes waiting cheaper.
        settings.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 3000);
        return settings;
    }

    /** The keys that nothing reads, apart from those that may be a stray piece of a secret. */
    public static List<String> unknownKeys(ServiceConfig config, Set<String> flags) {
        Set<String> known = new HashSet<>(flags);
        known.addAll(StreamsConfig.configDef().names());
        known.addAll(AdminClientConfig.configNames());
        known.addAll(ProducerConfig.configNames());
        known.addAll(ConsumerConfig.configNames());
        return config.keys().stream()
                .filter(key -> !known.contains(key) && !OTHER_KEY.matcher(key).matches())
                .filter(key -> key.matches("[a-z]+([.-][a-z]+)+"))
                .sorted()
                .toList();
    }

    private static Map<String, Object> select(ServiceConfig config, Set<String> names, String prefix) {
        Map<String, Object> settings = new HashMap<>();
        config.values().forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                settings.put(key.substring(prefix.length()), value);
            } else if (names.contains(key) || key.startsWith("sasl.") || key.startsWith("ssl.")) {
                settings.putIfAbsent(key, value);
            }
        });
        settings.remove(AdminClientConfig.CLIENT_ID_CONFIG);
        return settings;
    }
}
