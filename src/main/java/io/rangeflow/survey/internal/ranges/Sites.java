package io.rangeflow.survey.internal.ranges;

import io.rangeflow.model.Point;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Splits a fleet's readings into the networks that no range joins. */
public final class Sites {
    /** Metres. Keeps a network whose ranges all read zero from having no scale. */
    private static final double LEAST_TYPICAL = 0.1;

    /** A link is unsteady when its readings span this many times the usual. Its range is then this quantile of them. */
    private static final double UNSTEADY = 3;

    private static final double SHORT_PATHS = 0.1;

    private final List<SiteNetwork.Device> anchors = new ArrayList<>();
    private final List<SiteNetwork.Device> tags = new ArrayList<>();
    private final List<SiteNetwork.Link> links = new ArrayList<>();
    private final List<SiteNetwork.Station> stations;
    private final boolean solid;

    /** For each anchor, another of its network, or itself if it stands for that network. */
    private final int[] parent;

    /**
     * @param named the tags, or none to have them told from the ranges
     * @param heights of the devices for which that is known, and {@code tagHeight} of any other tag
     */
    public Sites(
            Readings readings,
            Map<String, Point> listed,
            Set<String> named,
            Map<String, Double> heights,
            @Nullable Double tagHeight) {
        readings.all().forEach(Series::sort);
        Set<String> heard = new HashSet<>(listed.keySet());
        heard.retainAll(readings.devices());
        Set<String> moving = named.isEmpty() ? TagSelection.tags(readings, heard) : named;
        Map<String, Integer> numbers = new HashMap<>();
        for (String id : readings.devices()) {
            if (moving.contains(id)) {
                tags.add(new SiteNetwork.Device(id, null, heights.containsKey(id) ? heights.get(id) : tagHeight));
            } else {
                numbers.put(id, anchors.size());
                anchors.add(
                        new SiteNetwork.Device(id, listed.get(id), listed.containsKey(id) ? null : heights.get(id)));
            }
        }
        solid = listed.isEmpty()
                ? anchors.stream().anyMatch(anchor -> anchor.height() != null)
                : listed.values().stream().anyMatch(point -> point.dimensions() == 3);
        addLinks(readings, numbers);
        stations = stations(readings, numbers);
        parent = IntStream.range(0, anchors.size()).toArray();
        links.forEach(link -> join(link.from(), link.to()));
        stations.forEach(station -> Arrays.stream(station.anchors()).forEach(each -> join(each, station.anchors()[0])));
    }

    /** A link whose repeats scatter far more than most is switching between paths, of which the shorter are the truer. */
    private void addLinks(Readings readings, Map<String, Integer> numbers) {
        List<Series> between = readings.all()
                .filter(series -> numbers.containsKey(series.one) && numbers.containsKey(series.other))
                .toList();
        double usual =
                Quantiles.median(between.stream().mapToDouble(Series::span).filter(Double::isFinite));
        for (Series series : between) {
            boolean unsteady = series.span() > UNSTEADY * usual;
            links.add(new SiteNetwork.Link(
                    Objects.requireNonNull(numbers.get(series.one)),
                    Objects.requireNonNull(numbers.get(series.other)),
                    series.quantile(unsteady ? SHORT_PATHS : 0.5),
                    unsteady ? (series.span() - usual) / 2 : 0));
        }
    }

    private List<SiteNetwork.Station> stations(Readings readings, Map<String, Integer> numbers) {
        StationSample sample = new StationSample(anchors.size());
        for (int tag = 0; tag < tags.size(); tag++) {
            String id = tags.get(tag).id();
            List<Series> toAnchors = readings.of(id).stream()
                    .filter(series -> numbers.containsKey(series.peerOf(id)))
                    .toList();
            int[] ends = toAnchors.stream()
                    .mapToInt(series -> Objects.requireNonNull(numbers.get(series.peerOf(id))))
                    .toArray();
            new Walk(tag, ends, toAnchors, sample::offer).findStations();
        }
        return sample.stations();
    }

    public List<String> anchors() {
        return anchors.stream().map(SiteNetwork.Device::id).toList();
    }

    public List<String> tags() {
        return tags.stream().map(SiteNetwork.Device::id).toList();
    }

    /** Those of two anchors or more, the largest first. */
    public List<SiteNetwork> connected() {
        return IntStream.range(0, anchors.size())
                .boxed()
                .collect(Collectors.groupingBy(this::root, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(members -> members.size() > 1)
                .sorted(Comparator.comparingInt(members -> -members.size()))
                .map(this::site)
                .toList();
    }

    private SiteNetwork site(List<Integer> members) {
        int root = root(members.get(0));
        int[] renumbered = new int[anchors.size()];
        for (int k = 0; k < members.size(); k++) {
            renumbered[members.get(k)] = k;
        }
        List<SiteNetwork.Link> within = links.stream()
                .filter(link -> root(link.from()) == root)
                .map(link -> new SiteNetwork.Link(
                        renumbered[link.from()], renumbered[link.to()], link.range(), link.unsteadiness()))
                .toList();
        Map<Integer, Integer> walkers = new LinkedHashMap<>();
        List<SiteNetwork.Station> visited = stations.stream()
                .filter(station -> root(station.anchors()[0]) == root)
                .map(station -> new SiteNetwork.Station(
                        walkers.computeIfAbsent(station.tag(), unseen -> walkers.size()),
                        station.time(),
                        Arrays.stream(station.anchors()).map(k -> renumbered[k]).toArray(),
                        station.ranges()))
                .toList();
        double typical = Quantiles.median(DoubleStream.concat(
                within.stream().mapToDouble(SiteNetwork.Link::range),
                visited.stream().flatMapToDouble(station -> Arrays.stream(station.ranges()))));
        return new SiteNetwork(
                members.stream().map(anchors::get).toList(),
                walkers.keySet().stream().map(tags::get).toList(),
                visited,
                within,
                solid,
                Math.max(typical, LEAST_TYPICAL));
    }

    private void join(int one, int other) {
        parent[root(one)] = root(other);
    }

    private int root(int anchor) {
        int at = anchor;
        while (parent[at] != at) {
            parent[at] = parent[parent[at]];
            at = parent[at];
        }
        return at;
    }
}
