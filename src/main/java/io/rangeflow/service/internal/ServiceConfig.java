package io.rangeflow.service.internal;

import io.rangeflow.streams.Topics;
import io.rangeflow.streams.internal.events.EventSettings;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.AbstractConfig;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;

/** The settings of Kafka, the registry and the service, by name. Immutable. It never prints a value. */
public final class ServiceConfig {
    public static final String BOOTSTRAP_SERVERS = CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG;
    public static final String REGISTRY_URL = "schema.registry.url";
    public static final String EMBEDDED = "embedded";

    private static final String ENVIRONMENT_PREFIX = "RANGEFLOW_";

    /** Bytes. A file larger than this was named by mistake. */
    private static final long LARGEST_FILE = 1 << 20;

    private final Map<String, String> values;

    private ServiceConfig(Map<String, String> values) {
        this.values = Map.copyOf(values);
    }

    public static ServiceConfig of(Map<String, String> values) {
        return new ServiceConfig(values);
    }

    /**
     * The properties file, overridden by the variables that start with {@code RANGEFLOW_}. In the rest of such a name
     * one underscore stands for a dot, two for an underscore and three for a hyphen.
     */
    public static ServiceConfig load(@Nullable Path file, Map<String, String> environment) throws IOException {
        Map<String, String> values = file == null ? new HashMap<>() : read(file);
        environment.forEach((name, value) -> {
            if (name.startsWith(ENVIRONMENT_PREFIX)) {
                String key = name.substring(ENVIRONMENT_PREFIX.length()).toLowerCase(Locale.ROOT);
                values.put(key.replace("___", "-").replace('_', '.').replace("..", "_"), value);
            }
        });
        return new ServiceConfig(values.containsKey("config.providers") ? resolve(values) : values);
    }

    /** These settings with one more, unless its value is null. */
    public ServiceConfig with(String key, @Nullable Object value) {
        if (value == null) {
            return this;
        }
        Map<String, String> more = new HashMap<>(values);
        more.put(key, value.toString());
        return new ServiceConfig(more);
    }

    /** These settings with one more, unless they have it already. */
    public ServiceConfig withDefault(String key, Object value) {
        return values.containsKey(key) ? this : with(key, value);
    }

    public @Nullable String get(String key) {
        return values.get(key);
    }

    /** Whether the broker is the process's own, on the same disk, there to stay, and with no rules on what a topic may ask for. */
    public boolean isEmbedded() {
        return Boolean.parseBoolean(values.get(EMBEDDED));
    }

    public Set<String> keys() {
        return values.keySet();
    }

    public Topics topics() {
        Topics usual = Topics.defaults();
        return new Topics(
                values.getOrDefault("ranges.topic", usual.ranges()),
                values.getOrDefault("anchors.topic", usual.anchors()),
                values.getOrDefault("positions.topic", usual.positions()),
                values.getOrDefault("rejects.topic", usual.rejects()),
                values.getOrDefault("gossip.topic", usual.gossip()));
    }

    public String zonesTopic() {
        return values.getOrDefault("zones.topic", EventSettings.ZONES);
    }

    public String eventsTopic() {
        return values.getOrDefault("events.topic", EventSettings.EVENTS);
    }

    public String application() {
        return values.getOrDefault(StreamsConfig.APPLICATION_ID_CONFIG, ClientSettings.DEFAULT_APPLICATION);
    }

    /** What is wrong according to an exception and its causes, in one line with no secret in it. */
    public String describe(Throwable problem) {
        return Secrets.describe(problem, values);
    }

    Map<String, String> values() {
        return values;
    }

    private static Map<String, String> read(Path file) throws IOException {
        if (Files.isDirectory(file) || Files.size(file) > LARGEST_FILE) {
            throw new IllegalArgumentException(file + " is not a properties file");
        }
        byte[] bytes = Files.readAllBytes(file);
        Properties properties = new Properties();
        try {
            properties.load(new StringReader(decode(bytes)));
        } catch (IllegalArgumentException problem) {
            throw new IllegalArgumentException(
                    file + ": a backslash starts an escape in a properties file; write \\\\ for one", problem);
        }
        Map<String, String> values = new HashMap<>();
        properties.forEach(
                (key, value) -> values.put(key.toString(), value.toString().strip()));
        return values;
    }

    /** UTF-8, or what a byte-order mark says, as editors on Windows write one. */
    private static String decode(byte[] bytes) {
        boolean wide = bytes.length > 1 && (bytes[0] == (byte) 0xFF || bytes[0] == (byte) 0xFE);
        String text = new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** Applies Kafka's config providers here, so that they serve the registry's settings too. */
    private static Map<String, String> resolve(Map<String, String> values) {
        Map<String, String> resolved = new HashMap<>();
        try {
            new AbstractConfig(new ConfigDef(), values, false)
                    .originals()
                    .forEach((key, value) -> resolved.put(key, String.valueOf(value)));
        } catch (KafkaException problem) {
            throw new IllegalArgumentException("config.providers: " + Secrets.describe(problem, values));
        }
        resolved.keySet().removeIf(key -> key.startsWith("config.providers"));
        return resolved;
    }
}
