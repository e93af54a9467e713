package io.rangeflow.service.internal;

import io.rangeflow.streams.Topics;
import io.rangeflow.streams.internal.events.EventSettings;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A checked connection to the brokers, for what is done before and around the topology. */
public final class Cluster implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Cluster.class);

    /** How long a call may take: enough for a busy broker, and short enough that a wrong address shows soon. */
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    /** A call that takes longer than this is said to be waiting. */
    private static final Duration PROMPT = Duration.ofSeconds(3);

    private static final long RETRY_MILLIS = 100;

    /** Gossip is of use only to a shard that is about to track the next window. */
    private static final Duration GOSSIP_RETENTION = Duration.ofHours(1);

    private final ServiceConfig config;
    private final Admin admin;

    private Cluster(ServiceConfig config, Admin admin) {
        this.config = config;
        this.admin = admin;
    }

    /** Returns once a broker has answered; otherwise the exception says why not. */
    public static Cluster connect(ServiceConfig config) {
        if (config.get(ServiceConfig.BOOTSTRAP_SERVERS) == null) {
            throw new IllegalArgumentException("no broker is named; give --bootstrap-server HOST:PORT");
        }
        Map<String, Object> settings = ClientSettings.admin(config);
        settings.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis());
        settings.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, (int) PATIENCE.toMillis());
        Cluster cluster;
        try {
            cluster = new Cluster(config, Admin.create(settings));
        } catch (KafkaException problem) {
            // Without the cause, whose message may hold a secret.
            throw new IllegalArgumentException("the Kafka settings cannot be used: " + config.describe(problem));
        }
        try {
            cluster.await(cluster.admin.describeCluster().nodes());
            return cluster;
        } catch (RuntimeException problem) {
            cluster.close();
            throw problem;
        }
    }

    /** Creates the ranges and anchors topics if they are missing, and with the ranges that of the measurements. */
    public void createInputs(int partitions) {
        Topics topics = config.topics();
        boolean fresh = !exists(topics.ranges());
        create(topics.ranges(), partitions, Map.of());
        create(topics.anchors(), 1, Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT));
        if (fresh) {
            tryToCreateMeasurements();
        }
    }

    /**
     * Creates the topic of the measurements for a service that was set up without it, if that can do no harm. The
     * instances of one application must all read the same topics, so there must be no other.
     */
    public void offerMeasurements() {
        if (!exists(config.topics().measurements()) && (config.isEmbedded() || isIdle(config.application()))) {
            tryToCreateMeasurements();
        }
    }

    /** Whether the topic of the measurements is there, and may be read. */
    public boolean hasMeasurements() {
        String topic = config.topics().measurements();
        if (!exists(topic)) {
            return false;
        }
        Set<AclOperation> rights = onceKnown(() -> admin.describeTopics(
                                List.of(topic), new DescribeTopicsOptions().includeAuthorizedOperations(true))
                        .allTopicNames())
                .values()
                .iterator()
                .next()
                .authorizedOperations();
        return rights == null || rights.contains(AclOperation.READ);
    }

    private void tryToCreateMeasurements() {
        try {
            create(config.topics().measurements(), partitions(config.topics().ranges()), Map.of());
        } catch (IllegalStateException refused) {
            LOG.debug("ranges need no such topic: {}", refused.getMessage());
        }
    }

    private boolean isIdle(String group) {
        try {
            return await(admin.describeConsumerGroups(List.of(group)).all()).values().stream()
                    .allMatch(found -> found.members().isEmpty());
        } catch (GroupIdNotFoundException neverRun) {
            return true;
        } catch (IllegalStateException unknown) {
            return false;
        }
    }

    /**
     * Creates the topics that are missing.
     *
     * @return the number of partitions that the work is spread over
     */
    public int createAll(int partitions, int shards) {
        Topics topics = config.topics();
        createInputs(partitions);
        int width = Math.max(partitions(topics.ranges()), partitions(topics.anchors()));
        offerMeasurements();
        if (hasMeasurements() && partitions(topics.measurements()) > width) {
            throw new IllegalArgumentException("the topic " + topics.measurements() + " has "
                    + partitions(topics.measurements()) + " partitions, and may have no more than the " + width + " of "
                    + topics.ranges() + "; create it again");
        }
        create(topics.positions(), width, Map.of());
        create(topics.rejects(), 1, Map.of());
        if (shards > 1) {
            create(
                    topics.gossip(),
                    width,
                    Map.of(TopicConfig.RETENTION_MS_CONFIG, String.valueOf(GOSSIP_RETENTION.toMillis())));
            if (partitions(topics.gossip()) != width) {
                throw new IllegalArgumentException("the topic " + topics.gossip() + " has "
                        + partitions(topics.gossip()) + " partitions and needs " + width
                        + ", like the input; delete it, or name another as gossip.topic");
            }
        }
        return width;
    }

    /** The same, with the topics of zones and events if the plan has events. */
    public int createAll(Plan plan) {
        if (plan.events() != null) {
            createZones();
            create(config.eventsTopic(), 1, Map.of());
        }
        return createAll(plan.partitions(), plan.shards());
    }

    void createZones() {
        EventSettings.checkNames(config.topics(), config.zonesTopic(), config.eventsTopic());
        create(config.zonesTopic(), 1, Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT));
    }

    /** Sets the retention of the ranges, the positions and the rejects, and perhaps the events, which must exist, and of any measurements. */
    public void retain(Retention retention, boolean withEvents) {
        if (retention.equals(Retention.UNCHANGED)) {
            return;
        }
        retain(retention, Retention.shares(config.topics(), withEvents ? config.eventsTopic() : null));
        String measurements = config.topics().measurements();
        try {
            if (hasMeasurements()) {
                retain(retention, Map.of(measurements, Retention.MEASUREMENTS_SHARE));
            }
        } catch (IllegalStateException refused) {
            LOG.warn("The retention of {} stays as it is: {}", measurements, refused.getMessage());
        }
    }

    private void retain(Retention retention, Map<String, Double> shares) {
        Map<ConfigResource, Collection<AlterConfigOp>> changes = new HashMap<>();
        shares.forEach((topic, share) -> changes.put(
                new ConfigResource(ConfigResource.Type.TOPIC, topic),
                retention.settings(share / partitions(topic), config.isEmbedded()).entrySet().stream()
                        .map(setting -> new AlterConfigOp(
                                new ConfigEntry(setting.getKey(), setting.getValue()), AlterConfigOp.OpType.SET))
                        .toList()));
        await(admin.incrementalAlterConfigs(changes).all());
    }

    /** Creates a topic unless it exists, and waits until it can be written to. The user's {@code topic.*} settings win. */
    public void create(String topic, int partitions, Map<String, String> settings) {
        if (!exists(topic)) {
            Optional<Short> replicas = Optional.ofNullable(config.get(StreamsConfig.REPLICATION_FACTOR_CONFIG))
                    .map(Short::valueOf);
            Map<String, String> all = new HashMap<>(settings);
            all.putAll(ClientSettings.topic(config));
            NewTopic wanted = new NewTopic(topic, Optional.of(partitions), replicas).configs(all);
            try {
                await(admin.createTopics(List.of(wanted)).all());
            } catch (TopicExistsException raced) {
                // Another instance has just made it.
            } catch (IllegalStateException refused) {
                throw new IllegalStateException(
                        "the topic " + topic + " cannot be created: " + refused.getMessage()
                                + "; change the topic.* settings, or create it as docs/topics.md describes",
                        refused);
            }
        }
        // A producer that writes before the leaders are ready can stall on out-of-order sequence numbers.
        length(topic, IsolationLevel.READ_UNCOMMITTED);
    }

    /** Waits until the transactions that have written to the topic so far have ended. */
    void awaitStable(String topic) {
        long written = length(topic, IsolationLevel.READ_UNCOMMITTED);
        while (length(topic, IsolationLevel.READ_COMMITTED) < written) {
            Pause.millis(RETRY_MILLIS);
        }
    }

    /** How many records of the topic retention has deleted beyond where the group had read to. */
    long deletedUnread(String topic, String group) {
        Map<TopicPartition, OffsetAndMetadata> read = new HashMap<>(committed(group));
        read.entrySet().removeIf(entry -> !entry.getKey().topic().equals(topic) || entry.getValue() == null);
        Map<TopicPartition, OffsetSpec> starts = new HashMap<>();
        read.keySet().forEach(partition -> starts.put(partition, OffsetSpec.earliest()));
        var first = onceKnown(() -> admin.listOffsets(starts).all());
        return read.entrySet().stream()
                .mapToLong(entry -> Math.max(
                        Objects.requireNonNull(first.get(entry.getKey())).offset()
                                - entry.getValue().offset(),
                        0))
                .sum();
    }

    public String id() {
        return await(admin.describeCluster().clusterId());
    }

    public boolean exists(String topic) {
        Set<String> names = await(admin.listTopics().names());
        return names.contains(topic);
    }

    Map<TopicPartition, OffsetAndMetadata> committed(String group) {
        return await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }

    /** The sum of the end offsets. */
    long length(String topic, IsolationLevel isolation) {
        Map<TopicPartition, OffsetSpec> ends = new HashMap<>();
        for (int partition = partitions(topic) - 1; partition >= 0; partition--) {
            ends.put(new TopicPartition(topic, partition), OffsetSpec.latest());
        }
        return onceKnown(() -> admin.listOffsets(ends, new ListOffsetsOptions(isolation))
                        .all())
                .values()
                .stream()
                .mapToLong(end -> end.offset())
                .sum();
    }

    private int partitions(String topic) {
        return onceKnown(() -> admin.describeTopics(List.of(topic)).allTopicNames())
                .values()
                .iterator()
                .next()
                .partitions()
                .size();
    }

    /** News of a topic takes a moment to reach every broker. */
    private <T> T onceKnown(Supplier<KafkaFuture<T>> call) {
        long started = System.nanoTime();
        while (true) {
            try {
                return await(call.get());
            } catch (UnknownTopicOrPartitionException problem) {
                if (System.nanoTime() - started > PATIENCE.toNanos()) {
                    throw problem;
                }
                Pause.millis(RETRY_MILLIS);
            }
        }
    }

    private <T> T await(KafkaFuture<T> future) {
        try {
            try {
                return future.get(PROMPT.toMillis(), TimeUnit.MILLISECONDS);
            } catch (java.util.concurrent.TimeoutException slow) {
                LOG.warn("Waiting for the broker at {}", config.get(ServiceConfig.BOOTSTRAP_SERVERS));
                return future.get();
            }
        } catch (InterruptedException interrupted) {
            throw Pause.interrupted(interrupted);
        } catch (ExecutionException failed) {
            throw explain(failed.getCause() == null ? failed : failed.getCause());
        }
    }

    private RuntimeException explain(Throwable problem) {
        String broker = "the broker at " + config.get(ServiceConfig.BOOTSTRAP_SERVERS);
        if (problem instanceof TopicExistsException
                || problem instanceof UnknownTopicOrPartitionException
                || problem instanceof GroupIdNotFoundException) {
            return (RuntimeException) problem;
        }
        if (problem instanceof TimeoutException) {
            return new IllegalStateException(broker + " did not answer within " + PATIENCE.toSeconds()
                    + " s; check the address, that it is running, and that security.protocol matches its listener");
        }
        String said = config.describe(problem);
        if (problem instanceof AuthenticationException) {
            return new IllegalStateException(broker + " refused the login (" + said
                    + "); check sasl.mechanism, sasl.jaas.config and the ssl settings");
        }
        if (problem instanceof AuthorizationException) {
            return new IllegalStateException(
                    broker + " denies access (" + said + "); grant the rights listed in docs/clusters.md");
        }
        return new IllegalStateException(broker + " failed a request: " + said);
    }
}
