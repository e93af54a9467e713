package io.rangeflow.input.internal.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.rangeflow.input.internal.Outlet;
import io.rangeflow.logs.RangeDecoder.Refusal;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Range;
import io.rangeflow.registry.RegistryException;
import io.rangeflow.service.internal.Publisher;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.streams.Topics;
import io.rangeflow.streams.internal.records.AnchorUpdate;
import io.rangeflow.streams.internal.records.JsonRecords;
import io.rangeflow.streams.internal.records.MeasurementRecords;
import io.rangeflow.streams.internal.records.SourceHeaders;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes live input to its topics. */
final class KafkaOutlet implements Outlet, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(KafkaOutlet.class);

    private static final Duration ANCHOR_PATIENCE = Duration.ofSeconds(10);

    /** As many bytes as a reject keeps. */
    private static final int LONGEST_REFUSED = 64 * 1024;

    /** How long a send may wait for a broker that is away, before its caller hears of that. */
    private static final int MAX_BLOCK_MILLIS = 5000;

    private final Topics topics;
    private final ServiceConfig config;
    private @Nullable Publisher opened;

    KafkaOutlet(ServiceConfig config) {
        topics = config.topics();
        this.config = config.withDefault(ProducerConfig.MAX_BLOCK_MS_CONFIG, MAX_BLOCK_MILLIS);
    }

    @Override
    public void store(List<Parcel> parcels, Duration patience) throws IOException {
        Publisher publisher = publisher();
        List<ProducerRecord<String, byte[]>> records = new ArrayList<>();
        for (Parcel parcel : parcels) {
            int first = records.size();
            for (Measurement measurement : parcel.measurements()) {
                String problem = measurement instanceof Range ? null : ask(publisher);
                records.add(
                        problem == null
                                ? publisher.record(measurement, null)
                                : record(new Refusal(
                                        JsonRecords.write(MeasurementRecords.toRecord(measurement)), problem)));
            }
            parcel.refusals().forEach(refusal -> records.add(record(refusal)));
            byte[] source = parcel.source().getBytes(UTF_8);
            records.subList(first, records.size())
                    .forEach(record -> record.headers().add(SourceHeaders.SOURCE, source));
        }
        publisher.deliver(records, patience);
    }

    @Override
    public @Nullable String whyRangesOnly() {
        try {
            return ask(publisher());
        } catch (IOException foundAgainWhenStoring) {
            return null;
        }
    }

    private static @Nullable String ask(Publisher publisher) throws IOException {
        try {
            return publisher.whyRangesOnly();
        } catch (IllegalStateException | RegistryException away) {
            throw new IOException(away.getMessage(), away);
        }
    }

    @Override
    public void place(List<Anchor> anchors) throws IOException {
        Publisher publisher = publisher();
        publisher.deliver(anchors.stream().map(publisher::record).toList(), ANCHOR_PATIENCE);
    }

    @Override
    public void remove(String fleet, String anchor) throws IOException {
        publisher()
                .deliver(
                        List.of(new ProducerRecord<>(topics.anchors(), AnchorUpdate.key(fleet, anchor), null)),
                        ANCHOR_PATIENCE);
    }

    @Override
    public synchronized void close() {
        if (opened != null) {
            opened.close();
        }
    }

    /** Made on first use, since a service that is only given Kafka's input may have no right to publish. */
    private synchronized Publisher publisher() throws IOException {
        if (opened == null) {
            try {
                opened = new Publisher(config);
            } catch (RegistryException problem) {
                if (problem.isTransient()) {
                    throw new IOException(problem.getMessage(), problem);
                }
                LOG.warn("Writing JSON, since the registry does not take our schemas: {}", problem.getMessage());
                opened = new Publisher(ServiceConfig.of(config.keys().stream()
                        .filter(key -> !key.equals(ServiceConfig.REGISTRY_URL))
                        .collect(Collectors.toMap(key -> key, key -> Objects.requireNonNull(config.get(key))))));
            }
        }
        return opened;
    }

    private ProducerRecord<String, byte[]> record(Refusal refusal) {
        byte[] text = refusal.text().getBytes(UTF_8);
        ProducerRecord<String, byte[]> record =
                new ProducerRecord<>(topics.ranges(), Arrays.copyOf(text, Math.min(text.length, LONGEST_REFUSED)));
        record.headers().add(SourceHeaders.REFUSED, refusal.cause().getBytes(UTF_8));
        return record;
    }
}
