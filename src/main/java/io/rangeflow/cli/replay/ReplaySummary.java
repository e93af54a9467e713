package io.rangeflow.cli.replay;

import static io.rangeflow.cli.console.Tally.count;
import static io.rangeflow.cli.console.Tally.grouped;

import io.rangeflow.cli.console.Tally;
import io.rangeflow.evaluation.FaultLog;
import io.rangeflow.evaluation.FaultLog.Spell;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.output.TextBuffer;
import io.rangeflow.model.Fault;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.tracking.Rejection;
import io.rangeflow.tracking.TrackingOptions;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;

/** What a replay did, for people. Positions may be counted on one thread and the rest on another. */
final class ReplaySummary {
    private static final int MOST_FAULTS_NAMED = 50;

    /** Past this many nodes in a fleet, the count stops growing instead of filling the heap. */
    private static final int MOST_NODES_COUNTED = 1_000_000;

    private final Map<Status, long[]> statuses = new EnumMap<>(Status.class);
    private final Map<String, Set<String>> nodes = new HashMap<>();
    private final Advice advice;
    private final FaultLog faults = new FaultLog();
    private final Map<Rejection.Reason, Tally> rejected = new EnumMap<>(Rejection.Reason.class);
    private final Map<Rejection.Reason, Rejection> examples = new EnumMap<>(Rejection.Reason.class);
    private final Tally read = new Tally();
    private boolean started;
    private long firstTime;
    private long lastTime;

    ReplaySummary(TrackingOptions options) {
        advice = new Advice(options);
    }

    void read(List<Measurement> batch) {
        if (!batch.isEmpty()) {
            firstTime = started ? firstTime : batch.get(0).time();
            lastTime = batch.get(batch.size() - 1).time();
            started = true;
            batch.forEach(read::add);
        }
    }

    /** How far through the ranges read so far a time is. */
    long percentAt(long time) {
        return Math.min(
                Math.round(100.0 * (double) (time - firstTime) / (double) Math.max(lastTime - firstTime, 1)), 100);
    }

    void add(Position position) {
        statuses.computeIfAbsent(position.status(), status -> new long[1])[0]++;
        Set<String> fleet = nodes.computeIfAbsent(position.fleet(), name -> new HashSet<>());
        if (fleet.size() < MOST_NODES_COUNTED) {
            fleet.add(position.node());
        }
        faults.add(position);
        advice.add(position);
    }

    void reject(Rejection rejection) {
        rejected.computeIfAbsent(rejection.reason(), unseen -> new Tally()).add(rejection.measurement());
        examples.putIfAbsent(rejection.reason(), rejection);
    }

    static String describe(Rejection rejection) {
        Measurement measurement = rejection.measurement();
        return Quote.measurement(measurement) + " at " + seconds(measurement.time()) + " s: " + rejection.detail();
    }

    void print(PrintWriter err, long skippedRows, boolean published) {
        err.println((published ? "Published " : "Read ") + read + " over "
                + new TextBuffer().fixed((lastTime - firstTime) / 1e6, 1).drain() + " s"
                + (skippedRows == 0 ? "." : "; skipped " + count(skippedRows, "bad row") + "."));
        rejected.forEach((reason, number) -> err.println("Rejected " + number + " as " + reason.label()
                + "; the first was " + describe(Objects.requireNonNull(examples.get(reason)))));
        if (!published) {
            printPositions(err);
            printFaults(err);
        }
        err.flush();
    }

    private void printPositions(PrintWriter err) {
        long total = statuses.values().stream().mapToLong(cell -> cell[0]).sum();
        StringJoiner shares = new StringJoiner(", ", ": ", ".").setEmptyValue(".");
        statuses.forEach((status, cell) -> shares.add(grouped(cell[0]) + " " + status.label()));
        err.println("Wrote " + count(total, "position") + " of "
                + count(nodes.values().stream().mapToLong(Set::size).sum(), "node")
                + (nodes.size() > 1 ? " in " + nodes.size() + " fleets" : "") + shares);
        advice.lines(total, read.hasDifferences()).forEach(err::println);
    }

    private void printFaults(PrintWriter err) {
        Map<String, List<Spell>> byDevice = new LinkedHashMap<>();
        for (Spell spell : faults.spells()) {
            String name = (spell.fault().anchor() ? "anchor " : "node ")
                    + Quote.plain(spell.fault().device())
                    + (nodes.size() > 1 ? " in fleet " + Quote.plain(spell.fleet()) : "");
            byDevice.computeIfAbsent(name, unseen -> new ArrayList<>()).add(spell);
        }
        byDevice.entrySet().stream().limit(MOST_FAULTS_NAMED).forEach(device -> {
            List<Spell> spells = device.getValue();
            Spell last = spells.get(spells.size() - 1);
            err.println((last.fault().kind() == Fault.Kind.SLIP ? "Faulty odometry of " : "Faulty ") + device.getKey()
                    + " (" + last.fault().kind().label() + "), "
                    + (spells.size() > 1 ? spells.size() + " times " : "") + "from "
                    + seconds(spells.get(0).from())
                    + " s to " + seconds(last.until()) + " s.");
        });
        if (byDevice.size() > MOST_FAULTS_NAMED) {
            err.println("The faults column names " + (byDevice.size() - MOST_FAULTS_NAMED) + " more.");
        }
    }

    private static String seconds(long micros) {
        return new TextBuffer().seconds(micros).drain();
    }
}
