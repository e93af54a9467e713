package io.rangeflow.streams.internal.events;

import io.rangeflow.events.Event;
import io.rangeflow.events.EventRules;
import io.rangeflow.events.internal.FleetEvents;
import io.rangeflow.model.Position;
import io.rangeflow.streams.internal.runtime.Observer;
import io.rangeflow.streams.internal.runtime.Settings;
import io.rangeflow.streams.internal.runtime.StreamThreads;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** Finds the events of the fleets of one partition, and watches the wall clock for those that fall silent. */
@SuppressWarnings("NullAway.Init") // Streams calls init first
final class Detection implements Processor<String, Position, String, Event> {
    static final String STORE = "rangeflow-events";

    private static final Duration TICK = Duration.ofSeconds(1);

    /**
     * After a start or a stall, the input may wait this long for its own task or for a transaction to time out. No fleet
     * is called silent meanwhile.
     */
    private static final Duration SETTLING = Duration.ofSeconds(20);

    /** A thread that has had no tick for this long was not listening. */
    private static final Duration STALL = Duration.ofSeconds(3);

    private final EventRules rules;
    private final Settings tracking;
    private final AtomicLong zoneChanges;
    private final Observer observer;
    private final Map<String, Fleet> fleets = new HashMap<>();
    private ProcessorContext<String, Event> context;
    private KeyValueStore<String, byte[]> store;
    private KeyValueStore<String, byte[]> occupancy;
    private ZoneTable zones;
    private @Nullable Cancellable ticker;

    /** These two and a fleet's {@code heardAt} are milliseconds on the wall clock. */
    private long tickedAt;

    private long settledAt;

    private static final class Fleet {
        final FleetEvents events;
        long heardAt;

        Fleet(FleetEvents events, long heardAt) {
            this.events = events;
            this.heardAt = heardAt;
        }
    }

    Detection(EventRules rules, Settings tracking, AtomicLong zoneChanges, Observer observer) {
        this.rules = rules;
        this.tracking = tracking;
        this.zoneChanges = zoneChanges;
        this.observer = observer;
    }

    @Override
    public void init(ProcessorContext<String, Event> context) {
        this.context = context;
        store = context.getStateStore(STORE);
        occupancy = context.getStateStore(Occupancy.STORE);
        zones = new ZoneTable(context, zoneChanges);
        tickedAt = Math.max(context.currentSystemTimeMs(), StreamThreads.onBroker() ? System.currentTimeMillis() : 0);
        settledAt = StreamThreads.onBroker() ? tickedAt + SETTLING.toMillis() : tickedAt;
        fleets.clear();
        try (KeyValueIterator<String, byte[]> entries = store.all()) {
            entries.forEachRemaining(entry -> {
                List<String> key = StoreKeys.split(entry.key, 2);
                fleet(key.get(0)).events.restore(key.get(1), entry.value);
            });
        }
        // Input that is known to be complete has ended, and not fallen silent.
        if (!tracking.quiet().isZero()) {
            ticker = context.schedule(TICK, PunctuationType.WALL_CLOCK_TIME, this::tick);
        }
    }

    @Override
    public void process(Record<String, Position> record) {
        Position position = record.value();
        Fleet fleet = fleet(position.fleet());
        fleet.heardAt = context.currentSystemTimeMs();
        if (fleet.events.silentSince().isPresent()) {
            fleet.events.resume(position.time(), fleet.heardAt);
        }
        fleet.events.accept(position, zones.of(position.fleet()));
    }

    @Override
    public void close() {
        if (ticker != null) {
            ticker.cancel();
            ticker = null;
        }
        fleets.clear();
    }

    private Fleet fleet(String name) {
        Fleet fleet = fleets.get(name);
        if (fleet == null) {
            String prefix = StoreKeys.join(name, "");
            fleet = new Fleet(
                    new FleetEvents(name, rules, this::send, (key, value) -> store.put(prefix + key, value)), tickedAt);
            fleets.put(name, fleet);
        }
        return fleet;
    }

    private void tick(long now) {
        if (StreamThreads.onBroker() && now - tickedAt > STALL.toMillis()) {
            settledAt = now + SETTLING.toMillis();
        }
        tickedAt = now;
        if (now >= settledAt) {
            fleets.values().removeIf(fleet -> checkAndForget(fleet, now));
        }
    }

    /** A fleet's last positions wait for the quiet time, so that much more is allowed. */
    private boolean checkAndForget(Fleet fleet, long now) {
        OptionalLong since = fleet.events.silentSince();
        if (since.isEmpty()) {
            if (now - fleet.heardAt
                    > fleet.events.timeout().toMillis() + tracking.timing().quiet() / 1000) {
                fleet.events.fallSilent(fleet.heardAt, now);
            }
            return false;
        }
        boolean gone = now - since.getAsLong() > FleetEvents.MEMORY.toMillis();
        if (gone) {
            fleet.events.forgetAll();
        }
        return gone;
    }

    /** Stamped with the wall clock, as positions are. */
    private void send(Event event) {
        Occupancy.record(event, occupancy);
        observer.raised(event);
        String key = Objects.requireNonNullElse(event.node(), event.fleet());
        context.forward(new Record<>(key, event, context.currentSystemTimeMs()));
    }
}
