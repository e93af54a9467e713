package io.rangeflow.input.internal.health;

import io.rangeflow.input.internal.health.HealthReport.Connection;
import io.rangeflow.input.internal.health.HealthReport.Finding;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Measurement;
import io.rangeflow.model.Position;
import io.rangeflow.model.Range;
import io.rangeflow.model.Times;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Hears of every measurement that this instance reads, every reject and every anchor, and says what is wrong. For any thread. */
public final class InputHealth {
    /** Fleets past this many are tracked, but not watched. */
    private static final int MOST_FLEETS = 1000;

    /** An invalid range may have a fleet of any length. */
    private static final int LONGEST_NAME = 256;

    /** A report walks all the devices, so it is made at most this often. */
    private static final long REPORT_LASTS = Times.MICROS_PER_SECOND;

    /** Microseconds. That holds the walk, during which no range is read, to a percent or so of the time. */
    private static final long REPORT_LASTS_A_DEVICE = 200;

    private final LongSupplier clock;
    private final Map<String, FleetInput> fleets = new HashMap<>();
    private final RejectTally fleetless = new RejectTally();
    private final SourceFindings ofSources = new SourceFindings();
    private Supplier<List<Connection>> connections = List::of;
    private int devices;
    private @Nullable HealthReport report;
    private long reportedAt;

    /** {@code clock} gives microseconds since 1970. */
    public InputHealth(LongSupplier clock) {
        this.clock = clock;
    }

    public synchronized void watch(Supplier<List<Connection>> sources) {
        connections = sources;
    }

    /** A measurement that passed validation, and when it reached the topic. */
    public synchronized void received(Measurement measurement, String source, long arrival) {
        FleetInput fleet = fleet(measurement.fleet());
        if (fleet != null) {
            devices += fleet.add(measurement, source, clock.getAsLong(), arrival - measurement.time(), devices);
        }
    }

    public synchronized void rejected(Measurement measurement, String reason, String detail) {
        long now = clock.getAsLong();
        FleetInput fleet = fleet(measurement.fleet());
        String example = measurement instanceof Range range
                ? Quote.plain(range.node()) + " to " + Quote.plain(range.peer()) + ", " + range.distance() + " m"
                : Quote.measurement(measurement);
        (fleet == null ? fleetless : fleet.rejects).add(reason, measurement.node(), example, detail, now);
        if (fleet != null && reason.equals(RejectTally.LATE)) {
            (measurement instanceof Range range ? Stream.of(range.node(), range.peer()) : Stream.of(measurement.node()))
                    .map(fleet.devices::get)
                    .filter(Objects::nonNull)
                    .forEach(device -> device.late.add(now));
        }
    }

    /** A record that was no range at all. */
    public synchronized void rejected(String source, String text, String reason, String detail) {
        fleetless.add(reason, source, text, detail, clock.getAsLong());
    }

    /** A position of any instance, written at {@code time}, which tells of partitions that this one does not read. */
    public synchronized void located(Position position, long time) {
        FleetInput fleet = fleets.get(position.fleet());
        Diagnostics diagnostics = position.diagnostics();
        if (fleet != null && diagnostics != null && clock.getAsLong() - time < RecentCount.PERIOD) {
            fleet.located = time;
            diagnostics.links().forEach(link -> fleet.heardOf(link.peer()));
        }
    }

    public synchronized void putAnchor(Anchor anchor) {
        FleetInput fleet = fleet(anchor.fleet());
        if (fleet != null) {
            fleet.anchors.put(anchor.id(), anchor);
        }
        report = null;
    }

    /** An anchor that moves has a new place, which is no reason to make the report again. */
    public synchronized void moveAnchor(Anchor anchor) {
        FleetInput fleet = fleet(anchor.fleet());
        if (fleet != null) {
            fleet.move(anchor);
        }
    }

    public synchronized void removeAnchor(String fleet, String id) {
        FleetInput known = fleets.get(fleet);
        if (known != null) {
            known.anchors.remove(id);
        }
        report = null;
    }

    public synchronized HealthReport report() {
        long now = clock.getAsLong();
        if (report == null || Math.abs(now - reportedAt) >= Math.max(REPORT_LASTS, devices * REPORT_LASTS_A_DEVICE)) {
            report = review(now);
            reportedAt = now;
        }
        return report;
    }

    private HealthReport review(long now) {
        fleets.values().forEach(fleet -> fleet.forgetSilent(now));
        devices =
                fleets.values().stream().mapToInt(fleet -> fleet.devices.size()).sum();
        List<FleetInput> all = fleets.values().stream()
                .filter(fleet -> fleet.ranges > 0
                        || !fleet.anchors.isEmpty()
                        || !fleet.rejects.report().isEmpty())
                .sorted(Comparator.comparing(fleet -> fleet.name))
                .toList();
        List<String> idle = all.stream()
                .filter(fleet -> !fleet.anchors.isEmpty() && isSilent(fleet, now))
                .map(fleet -> fleet.name)
                .toList();
        List<Connection> sources = connections.get();
        List<Finding> findings = new ArrayList<>(fleetless.findings(null, now));
        boolean unreadable = !findings.isEmpty();
        sources.forEach(source -> ofSources.judge(source, findings, now));
        List<HealthReport.Fleet> summaries = new ArrayList<>();
        for (FleetInput fleet : all) {
            List<Device> active = fleet.active(now);
            AnchorFindings anchors = new AnchorFindings(fleet, active);
            if (fleet.isActive(now)) {
                findings.addAll(anchors.find(idle, now));
                findings.addAll(TimeFindings.of(fleet, active, now));
            } else if (isSilent(fleet, now) && !unreadable) {
                findings.add(SourceFindings.noRanges(fleet, all, sources, now));
            }
            findings.addAll(fleet.rejects.findings(fleet.name, now));
            summaries.add(new HealthReport.Fleet(
                    fleet.name,
                    fleet.ranges,
                    Words.rounded(fleet.rate(now)),
                    fleet.arrivals(now),
                    fleet.rejects.report(),
                    anchors.unheard(),
                    Words.few(anchors.unknownPeers())));
        }
        if (all.isEmpty() && !unreadable) {
            findings.add(SourceFindings.noRanges(null, all, sources, now));
        }
        findings.sort(Comparator.comparing(Finding::kind));
        return new HealthReport(List.copyOf(findings), sources, summaries, fleetless.report());
    }

    private static boolean isSilent(FleetInput fleet, long now) {
        return !fleet.isActive(now) && fleet.located < now - RecentCount.PERIOD;
    }

    private @Nullable FleetInput fleet(String name) {
        FleetInput fleet = fleets.get(name);
        if (fleet == null && fleets.size() < MOST_FLEETS && !name.isBlank() && name.length() <= LONGEST_NAME) {
            fleet = new FleetInput(name);
            fleets.put(name, fleet);
        }
        return fleet;
    }
}
