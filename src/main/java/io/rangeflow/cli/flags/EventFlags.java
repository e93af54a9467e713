package io.rangeflow.cli.flags;

import io.rangeflow.events.EventRules;
import io.rangeflow.events.Proximity;
import io.rangeflow.events.Zone;
import io.rangeflow.events.internal.ZoneCheck;
import io.rangeflow.logs.NodeFile;
import io.rangeflow.logs.ReadOptions;
import io.rangeflow.logs.ZoneFile;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Range;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The zones, and the rules on distance, for {@code run} and {@code replay}. */
public final class EventFlags {
    private static final Pattern NEAR = Pattern.compile("(\\d*\\.?\\d+) ?m?(?::([^,]+)(?:,([^,]+))?)?");

    enum Crs {
        LOCAL,
        WGS84
    }

    @Option(names = "--zones", paramLabel = "FILE", description = "GeoJSON polygons with the property name.")
    @Nullable
    public Path file;

    @Option(
            names = "--zones-crs",
            paramLabel = "local|wgs84",
            description =
                    "Whether they are in the fleet's metres or in degrees (default: metres, unless the file says).")
    private @Nullable Crs crs;

    @Option(
            names = "--near",
            paramLabel = "METRES[:KIND[,KIND]]",
            split = ";",
            hideParamSyntax = true,
            description = "Repeatable: events when two nodes come this near, perhaps only those of kinds in --nodes.")
    private List<String> near = new ArrayList<>();

    public boolean areGiven() {
        return file != null || hasRules();
    }

    public boolean hasRules() {
        return !near.isEmpty();
    }

    /**
     * Empty without {@code --zones}. Zones that name no fleet are of {@code --fleet}, or of the anchors' if they have one.
     *
     * @param frame that of {@code --origin}
     */
    public List<Zone> zones(ReadOptions common, List<Anchor> anchors, Optional<LocalFrame> frame) throws IOException {
        if (file == null) {
            if (crs != null) {
                throw new IllegalArgumentException("--zones-crs needs --zones FILE");
            }
            return List.of();
        }
        List<String> fleets = anchors.stream().map(Anchor::fleet).distinct().toList();
        ReadOptions options =
                fleets.size() == 1 && !fleets.contains(Range.DEFAULT_FLEET) ? common.withFleet(fleets.get(0)) : common;
        List<Zone> zones = crs == null ? ZoneFile.read(file, options) : ZoneFile.read(file, options, crs == Crs.WGS84);
        zones.stream().filter(Zone::wgs84).forEach(zone -> ZoneCheck.checkFrame(zone, anchors, frame.orElse(null)));
        return zones;
    }

    public EventRules rules(Map<String, NodeFile.Node> nodes) {
        Map<String, String> kinds = kinds(nodes);
        return new EventRules(
                near.stream()
                        .map(text -> proximity(text, new TreeSet<>(kinds.values())))
                        .toList(),
                kinds);
    }

    public static Map<String, String> kinds(Map<String, NodeFile.Node> nodes) {
        Map<String, String> kinds = new HashMap<>();
        nodes.forEach((id, node) -> {
            if (node.kind() != null) {
                kinds.put(id, node.kind());
            }
        });
        return kinds;
    }

    private static Proximity proximity(String text, Set<String> kinds) {
        Matcher parts = NEAR.matcher(text.strip());
        try {
            if (!parts.matches()) {
                throw new IllegalArgumentException("give metres and perhaps kinds, as in 2.5 or 3:forklift,person");
            }
            return new Proximity(
                    Double.parseDouble(parts.group(1)), kind(parts.group(2), kinds), kind(parts.group(3), kinds));
        } catch (IllegalArgumentException problem) {
            throw new IllegalArgumentException("--near " + Quote.of(text) + ": " + problem.getMessage(), problem);
        }
    }

    /** A misspelt kind would be an alarm that never sounds. */
    private static @Nullable String kind(@Nullable String text, Set<String> kinds) {
        if (text != null && !kinds.contains(text.strip())) {
            throw new IllegalArgumentException("no node is of the kind " + Quote.of(text.strip())
                    + (kinds.isEmpty() ? "; give --nodes, a file of node,kind" : "; --nodes has " + Quote.list(kinds)));
        }
        return text == null ? null : text.strip();
    }
}
