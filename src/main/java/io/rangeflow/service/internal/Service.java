package io.rangeflow.service.internal;

import io.rangeflow.events.Event;
import io.rangeflow.model.Position;
import io.rangeflow.service.internal.health.Aborts;
import io.rangeflow.service.internal.health.DiskWatch;
import io.rangeflow.service.internal.health.WatchedClients;
import io.rangeflow.streams.TrackingSerdes;
import io.rangeflow.streams.internal.Pipeline;
import io.rangeflow.streams.internal.events.EventPipeline;
import io.rangeflow.streams.internal.events.EventSettings;
import io.rangeflow.streams.internal.runtime.Causes;
import io.rangeflow.streams.internal.runtime.Observer;
import io.rangeflow.streams.internal.runtime.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.kstream.KStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running instance of the topology. */
public final class Service implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);

    /** Less than the 30 s that container platforms allow between asking a process to stop and killing it. */
    private static final Duration CLOSING = Duration.ofSeconds(20);

    private final ServiceConfig config;
    private final KafkaStreams streams;
    private final ServiceMetrics metrics;
    private final Aborts aborts;
    private final DiskWatch disk;
    private final int partitions;
    private final boolean readsMeasurements;
    private volatile @Nullable String failure;

    private Service(
            ServiceConfig config,
            Settings settings,
            @Nullable EventSettings events,
            Path state,
            int partitions,
            Observer input) {
        this.config = config;
        this.partitions = partitions;
        readsMeasurements = settings.readsMeasurements();
        metrics = new ServiceMetrics(!settings.quiet().isZero(), input);
        aborts = new Aborts(metrics.registry(), System::nanoTime);
        disk = new DiskWatch(state, metrics.registry());
        StreamsBuilder builder = new StreamsBuilder();
        KStream<String, Position> positions = Pipeline.addTo(builder, settings, metrics);
        if (events != null) {
            EventPipeline.addTo(builder, positions, settings, events, metrics);
            Stream.of(Event.Type.values()).forEach(metrics::events);
        }
        Properties properties = ClientSettings.streams(config.with(StreamsConfig.STATE_DIR_CONFIG, state));
        streams = create(builder, properties, new WatchedClients(aborts, config::describe), config);
    }

    /** Checks the broker and the registry, creates the topics that are missing, and starts in the background. */
    public static Service start(ServiceConfig config, Plan plan) {
        return start(config, plan, Observer.NONE);
    }

    /** The same, where {@code input} hears of each range and each reject. */
    public static Service start(ServiceConfig config, Plan plan, Observer input) {
        Registry.requireUrl(config);
        TrackingSerdes serdes;
        EventSettings events;
        int partitions;
        boolean readsMeasurements;
        Path state;
        try (Cluster cluster = Cluster.connect(config)) {
            serdes = Registry.forService(config);
            events = plan.events() == null ? null : Registry.forEvents(config, plan.events());
            partitions = cluster.createAll(plan);
            readsMeasurements = cluster.hasMeasurements();
            state = stateDirectory(config, cluster.id());
            warnOfLoss(cluster, config, config.topics().ranges());
            if (readsMeasurements) {
                warnOfLoss(cluster, config, config.topics().measurements());
            } else {
                LOG.info(
                        "Reading no time differences or odometry, which need the topic {}; see docs/topics.md",
                        config.topics().measurements());
            }
        }
        RocksLibrary.load();
        Settings settings = new Settings(
                plan.options(), serdes, config.topics(), plan.shards(), plan.grace(), plan.quiet(), readsMeasurements);
        Service service = new Service(config, settings, events, state, partitions, input);
        service.streams.setUncaughtExceptionHandler(service::threadFailed);
        service.streams.start();
        return service;
    }

    private static void warnOfLoss(Cluster cluster, ServiceConfig config, String topic) {
        long lost = cluster.deletedUnread(topic, config.application());
        if (lost > 0) {
            LOG.warn("Retention has deleted {} record(s) of {} before they were read", lost, topic);
        }
    }

    /** Whether it reads the topic of time differences, odometry and anchor fixes. */
    public boolean readsMeasurements() {
        return readsMeasurements;
    }

    /** Why the instance has stopped for good; empty while it is alive. */
    public Optional<String> failure() {
        return Optional.ofNullable(failure);
    }

    /** Why the instance is not processing input at the moment; empty if it is. */
    public Optional<String> notReady() {
        boolean running = streams.state() == KafkaStreams.State.RUNNING;
        return failure()
                .or(() -> Optional.ofNullable(metrics.problem()))
                .or(aborts::problem)
                .or(() -> running ? Optional.empty() : Optional.of("taking up its partitions"));
    }

    /** Throws {@link IllegalStateException} if the instance has stopped for good, and warns of a disk that is filling. */
    public void check() {
        disk.look();
        if (failure != null) {
            throw new IllegalStateException(failure);
        }
    }

    /** In Prometheus' text format. */
    public String metrics() {
        return metrics.scrape();
    }

    /** For the only instance, on complete input: whether every position has been committed. */
    public boolean finished(Cluster cluster) {
        Map<Integer, Long> settled = metrics.settledOffsets();
        if (settled.size() < partitions) {
            return false;
        }
        String application = config.application();
        Map<TopicPartition, OffsetAndMetadata> committed = cluster.committed(application);
        boolean allCommitted = settled.entrySet().stream().allMatch(partition -> {
            OffsetAndMetadata next =
                    committed.get(new TopicPartition(application + Pipeline.INTERNAL_TOPIC_SUFFIX, partition.getKey()));
            return next != null && next.offset() > partition.getValue();
        });
        // Had a transaction failed meanwhile, its partitions would have started again and settled anew.
        return allCommitted && settled.equals(metrics.settledOffsets());
    }

    /**
     * Commits, and leaves the group so that the other instances take over at once. A static member stays in it, since
     * it is expected back.
     */
    @Override
    public void close() {
        boolean isStatic =
                config.keys().stream().anyMatch(key -> key.endsWith(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG));
        streams.close(CloseOptions.groupMembershipOperation(
                        isStatic ? GroupMembershipOperation.REMAIN_IN_GROUP : GroupMembershipOperation.LEAVE_GROUP)
                .withTimeout(CLOSING));
    }

    /** Streams would take the state left by a run on another cluster for its own, and find every range late. */
    private static Path stateDirectory(ServiceConfig config, String cluster) {
        Object usual = StreamsConfig.configDef().defaultValues().get(StreamsConfig.STATE_DIR_CONFIG);
        String root = config.values().getOrDefault(StreamsConfig.STATE_DIR_CONFIG, String.valueOf(usual));
        return Path.of(root, cluster.replaceAll("[^\\w-]", "_"));
    }

    private static KafkaStreams create(
            StreamsBuilder builder, Properties properties, KafkaClientSupplier clients, ServiceConfig config) {
        try {
            return new KafkaStreams(builder.build(), properties, clients);
        } catch (ConfigException problem) {
            // Without the causes, whose messages may hold a secret.
            throw new IllegalArgumentException("the Kafka settings cannot be used: " + config.describe(problem));
        } catch (KafkaException problem) {
            throw new IllegalStateException("Kafka Streams did not start: " + config.describe(problem));
        }
    }

    /** A thread that gave up on the broker is replaced, however long the outage. Any other failure would recur. */
    private StreamThreadExceptionResponse threadFailed(Throwable problem) {
        Throwable root = Causes.root(problem);
        if (root instanceof RetriableException || root instanceof InvalidTxnStateException) {
            LOG.warn("Starting a thread again: {}", config.describe(root));
            return StreamThreadExceptionResponse.REPLACE_THREAD;
        }
        String cause = root instanceof OutOfMemoryError full ? Causes.outOfMemory(full) : config.describe(root);
        failure = "the service has stopped: "
                + disk.problem().map(full -> full + " (" + cause + ")").orElse(cause);
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
}
