package io.rangeflow.streams.internal.shards;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Status;
import io.rangeflow.streams.internal.messages.Message;
import io.rangeflow.streams.internal.messages.MessageSerde;
import io.rangeflow.streams.internal.messages.ShardId;
import io.rangeflow.streams.internal.shards.ShardStore.Kind;
import io.rangeflow.tracking.internal.TrackedFleet;
import io.rangeflow.tracking.internal.state.Shard;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The tracker of one shard, which the store can rebuild at any commit: from its anchors, its last save and its journal.
 *
 * <p>A large window is journalled first, then tracked aside, and its results are sent over many transactions. If the
 * task fails meanwhile, the window is tracked again from the journal, and only the results that are left are sent.
 * While the agenda has work, only  {@link #sent} and {@link #census} may be called.
 */
final class StoredTracker {
    /** In place of a number of results: the last window has none left to send. */
    static final int ALL_SENT = -1;

    private final Outbox outbox;
    private final Agenda agenda;
    private final Neighbours neighbours;
    private final ShardStore anchors;
    private final StoredNodes nodes;
    private final Journal journal;
    private final TrackedFleet fleet;

    /** What the latest window has to send. */
    private List<Runnable> results = new ArrayList<>();

    private int sent = ALL_SENT;
    private long nanos;
    private Map<Status, Integer> census = Map.of();

    StoredTracker(
            ShardId id,
            KeyValueStore<Bytes, byte[]> store,
            Outbox outbox,
            Agenda agenda,
            Neighbours neighbours,
            Journal journal) {

        this.outbox = outbox;
        this.agenda = agenda;
        this.neighbours = neighbours;
        anchors = new ShardStore(store, Kind.ANCHOR, id);
        nodes = new StoredNodes(store, id, agenda);
        this.journal = journal;
        fleet = new TrackedFleet(
                id.fleet(),
                outbox.settings().options(),
                new Shard(id.index(), outbox.settings().shards()),
                position -> results.add(() -> outbox.position(position)),
                rejection -> results.add(() -> outbox.reject(id, rejection)));
    }

    /**
     * Rebuilds the tracker, as far as the turn allows and without writing, and plans the rest.
     *
     * @param sentBefore what {@link #sent} last said
     */
    void load(int sentBefore) {
        sent = sentBefore;
        anchors.forEach((suffix, value) -> {
            Message.AnchorChange stored = (Message.AnchorChange) MessageSerde.decode(value);
            fleet.putAnchor(Objects.requireNonNull(stored.anchor()));
        });
        agenda.next(this::count);
        List<Long> windows = journal.resume();
        for (int i = windows.size() - 1; i >= 0; i--) {
            long end = windows.get(i);
            boolean hasResultsLeft = sent != ALL_SENT && i == windows.size() - 1;
            agenda.next(() -> trackAgain(end, hasResultsLeft));
        }
        agenda.next(() -> nodes.planLoad(fleet.tracker()));
        if (sent == ALL_SENT && !nodes.hasLog()) {
            agenda.work();
        }
    }

    /** The window must be in the journal. */
    void track(long end, List<Measurement> measured) {
        sent = 0;
        Runnable window = window(end, measured);
        if (fits(measured)) {
            window.run();
            report(end, measured);
            results.forEach(Runnable::run);
            finishWindow();
        } else {
            agenda.aside(window);
            planToSend(end, measured);
        }
    }

    /** How many results of the last window have been sent, or {@link #ALL_SENT}. It belongs in the same commit. */
    int sent() {
        return sent;
    }

    /** The nodes by their status, as of the last window that has ended. */
    Map<Status, Integer> census() {
        return census;
    }

    /** Saves the nodes, or plans to if there are many. */
    void save() {
        if (fits(List.of())) {
            fleet.tracker().save(nodes);
            clearJournal();
        } else {
            nodes.planSave(fleet.tracker(), this::clearJournal);
        }
    }

    /** An anchor that has become a node is put again only for as long as the journal would show that happening. */
    private void clearJournal() {
        journal.clear();
        fleet.drainLapsed(id -> anchors.delete(ShardStore.text(id)));
    }

    /** The tracker must be saved, since the journal's windows were tracked with the anchors as they were. */
    void apply(Message.AnchorChange change) {
        Anchor anchor = change.anchor();
        if (anchor == null) {
            fleet.removeAnchor(change.id());
            anchors.delete(ShardStore.text(change.id()));
        } else {
            try {
                fleet.putAnchor(anchor);
            } catch (IllegalArgumentException problem) {
                outbox.reject(change, String.valueOf(problem.getMessage()));
                return;
            }
            anchors.put(ShardStore.text(change.id()), MessageSerde.encode(change));
        }
        fleet.tracker().save(nodes);
        count();
    }

    /** Forgets all but the anchors. */
    void restart() {
        fleet.restart();
        nodes.clear();
        clearJournal();
        neighbours.forget();
        count();
    }

    private boolean fits(List<Measurement> measured) {
        return outbox.turn().fits((long) measured.size() + fleet.tracker().nodeCount());
    }

    /** Reads what the window needs from the store, and returns the rest of the work, which any thread may do. */
    private Runnable window(long end, List<Measurement> measured) {
        List<byte[]> gossip = neighbours.hear(end);
        // The tracker sorts its list, while the journal may be writing the other.
        List<Measurement> own = new ArrayList<>(measured);
        return () -> {
            results = new ArrayList<>();
            gossip.forEach(fleet.tracker()::hear);
            long started = System.nanoTime();
            fleet.track(end, own);
            nanos = System.nanoTime() - started;
        };
    }

    private void trackAgain(long end, boolean hasResultsLeft) {
        List<Measurement> measured = journal.read(end);
        Runnable window = window(end, measured);
        if (fits(measured)) {
            window.run();
        } else {
            agenda.aside(window);
        }
        if (hasResultsLeft) {
            planToSend(end, measured);
        } else {
            agenda.next(() -> results.clear());
        }
    }

    private void planToSend(long end, List<Measurement> measured) {
        agenda.next(() -> report(end, measured), () -> agenda.repeat(this::sendOne), this::finishWindow);
    }

    /** The gossip goes first, since other shards wait for it. */
    private void report(long end, List<Measurement> measured) {
        outbox.observer()
                .tracked(measured.size(), fleet.duplicates(), fleet.tracker().updates(), nanos);
        results.addAll(0, neighbours.reports(end, measured, fleet, outbox));
        neighbours.prune(end);
    }

    private boolean sendOne() {
        if (sent < results.size()) {
            results.get(sent++).run();
        }
        return sent < results.size();
    }

    private void finishWindow() {
        results = new ArrayList<>();
        sent = ALL_SENT;
        count();
    }

    private void count() {
        census = new EnumMap<>(Status.class);
        for (Status status : Status.values()) {
            census.put(status, fleet.tracker().countByStatus(status));
        }
    }
}
