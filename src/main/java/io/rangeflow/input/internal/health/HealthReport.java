package io.rangeflow.input.internal.health;

import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The state of the input at one moment. The API gives these records as they are, with underscores in their names.
 *
 * @param findings the gravest first
 * @param connections the sources that this process reads
 * @param rejects those of no known fleet
 */
public record HealthReport(
        List<Finding> findings, List<Connection> connections, List<Fleet> fleets, List<Rejects> rejects) {
    /**
     * Something to mend.
     *
     * @param fleet null if it may bear on any
     * @param devices the nodes, anchors or sources that it is about
     */
    public record Finding(Kind kind, @Nullable String fleet, List<String> devices, String problem, String cure) {}

    /** The kinds of finding, each a likelier cause of an empty map than the next. */
    public enum Kind {
        SOURCE_DOWN,
        NO_RANGES,
        NO_ANCHORS,
        UNIT,
        MISSPELT_ANCHOR,
        UNKNOWN_PEERS,
        CLOCK,
        LATE,
        REJECTED,
        DROPPED,
        UNHEARD_ANCHORS;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /**
     * One source of this process.
     *
     * @param dropped datagrams that came faster than they could be stored
     */
    public record Connection(
            String source, State state, @Nullable String problem, long dropped) {
        /** Whether it is receiving. Only a pipe ends. */
        public enum State {
            CONNECTING,
            UP,
            DOWN,
            ENDED
        }
    }

    /**
     * One fleet's input.
     *
     * @param ranges since the start, with time differences
     * @param rate ranges a second, lately
     * @param unknownPeers ids that have lately only been ranged to, and are not anchors
     */
    public record Fleet(
            String fleet,
            long ranges,
            double rate,
            List<Arrivals> sources,
            List<Rejects> rejects,
            List<String> unheardAnchors,
            List<String> unknownPeers) {}

    /**
     * How a fleet's ranges have lately come from one source.
     *
     * @param delay seconds by which its slowest range was slower than its quickest
     * @param clockOffset seconds by which its clock is ahead of this machine's, going by its quickest range; null if
     *     it does not count from 1970
     */
    public record Arrivals(
            String source,
            double rate,
            double delay,
            @Nullable Double clockOffset) {}

    /**
     * The rejects of one reason since the start.
     *
     * @param example the latest record, in short
     * @param detail what was wrong with that
     */
    public record Rejects(String reason, long count, String example, String detail) {}

    /** What bears on one fleet. */
    public HealthReport of(String fleet) {
        return new HealthReport(
                findings.stream()
                        .filter(finding -> finding.fleet() == null || fleet.equals(finding.fleet()))
                        .toList(),
                connections,
                fleets.stream().filter(own -> own.fleet().equals(fleet)).toList(),
                rejects);
    }
}
