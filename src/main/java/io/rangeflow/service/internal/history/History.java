package io.rangeflow.service.internal.history;

import io.rangeflow.avro.AnchorRecord;
import io.rangeflow.model.internal.Page;
import io.rangeflow.model.internal.Selection;
import io.rangeflow.registry.RegistryException;
import io.rangeflow.service.internal.Registry;
import io.rangeflow.service.internal.ServiceConfig;
import io.rangeflow.streams.internal.records.AnchorUpdate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.common.serialization.Deserializer;
import org.jspecify.annotations.Nullable;

/** The selected records of one topic, partition after partition, so each node's are in order of time. For one thread. */
public final class History<T> implements AutoCloseable {
    /** Records that are looked at for one page, which bounds how long a request takes. */
    private static final int MOST_PER_PAGE = 200_000;

    private final ServiceConfig config;
    private final Archived<T> topic;
    private final Selection selection;
    private final PartitionScanner scanner;

    public History(ServiceConfig config, Archived<T> topic, Selection selection) {
        this.config = config;
        this.topic = topic;
        this.selection = selection;
        scanner = new PartitionScanner(config, topic.topic());
    }

    /** Where the selection lies, among what is committed by now. */
    public List<Span> seek() {
        List<Span> whole = scanner.whole();
        if (selection.from() == Selection.EARLIEST && selection.to() == Selection.LATEST) {
            return whole;
        }
        Set<String> fleets = selection.fleet() == null ? fleetsWithAnchors() : Set.of(selection.fleet());
        return whole.stream()
                .map(new Bisection<>(scanner, topic, selection, fleets)::narrow)
                .toList();
    }

    /** Gives what the spans hold of the selection until it is told to stop, and returns what is then left of them. */
    public List<Span> read(List<Span> spans, Consumer<T> values, BooleanSupplier stop) {
        List<Span> left = new ArrayList<>();
        for (Span span : spans) {
            long next = stop.getAsBoolean()
                    ? span.start()
                    : scanner.scan(span, record -> {
                        T value = topic.select(selection, record);
                        if (value != null) {
                            values.accept(value);
                        }
                        return !stop.getAsBoolean();
                    });
            if (next < span.end()) {
                left.add(span.from(next));
            }
        }
        return left;
    }

    /**
     * Up to {@code limit} records. A page may hold fewer, or none, and still have a next.
     *
     * @param cursor the {@code next} of the page before, or null for the first
     */
    public Page<T> page(@Nullable String cursor, int limit) {
        List<T> items = new ArrayList<>();
        int[] budget = {MOST_PER_PAGE};
        List<Span> left = read(
                cursor == null ? seek() : Span.fromCursor(cursor, scanner.whole()),
                items::add,
                () -> items.size() >= limit || budget[0]-- < 0);
        return new Page<>(items, left.isEmpty() ? null : Span.toCursor(left));
    }

    @Override
    public void close() {
        scanner.close();
    }

    /** No other fleet has ever had coordinates. */
    private Set<String> fleetsWithAnchors() {
        Set<String> fleets = new HashSet<>();
        try (PartitionScanner anchors =
                new PartitionScanner(config, config.topics().anchors())) {
            Deserializer<AnchorRecord> records =
                    Registry.serdes(config).anchors().deserializer();
            for (Span span : anchors.whole()) {
                anchors.scan(span, record -> {
                    try {
                        fleets.add(
                                record.value() == null
                                        ? AnchorUpdate.of(record.key(), null, null)
                                                .fleet()
                                        : records.deserialize(record.topic(), record.headers(), record.value())
                                                .getFleet()
                                                .toString());
                    } catch (RegistryException outage) {
                        throw outage;
                    } catch (RuntimeException bad) {
                        // The topology has rejected it, so it is no fleet's anchor.
                    }
                    return true;
                });
            }
        }
        return fleets;
    }
}
