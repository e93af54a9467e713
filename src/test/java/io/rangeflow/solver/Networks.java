package io.rangeflow.solver;

import io.rangeflow.model.Point;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Problems for the solver's tests. */
final class Networks {
    static final Map<String, Point> SQUARE =
            Map.of("A", Point.of(0, 0), "B", Point.of(10, 0), "C", Point.of(0, 10), "D", Point.of(10, 10));

    private Networks() {}

    /** One of the stored cases, whose minima were found by SciPy's L-BFGS-B. */
    static Problem load(String name) {
        Map<String, Point> anchors = new LinkedHashMap<>();
        for (String[] row : rows(name, "anchors.csv")) {
            Double z = row.length > 3 ? Double.valueOf(row[3]) : null;
            anchors.put(row[0], new Point(Double.parseDouble(row[1]), Double.parseDouble(row[2]), z));
        }
        return new Problem(
                anchors,
                rows(name, "ranges.csv").stream()
                        .map(row -> Link.of(row[0], row[1], Double.parseDouble(row[2])))
                        .toList());
    }

    /** A small connected network in a box of 100 m, 2D or 3D, with ranges far too short and too long among them. */
    static Problem random(Random random) {
        int dimensions = 2 + random.nextInt(2);
        Map<String, Point> anchors = scatter(ids("A", 3 + random.nextInt(3)), dimensions, 100, random);
        Map<String, Point> nodes = scatter(ids("n", 1 + random.nextInt(7)), dimensions, 100, random);
        List<Link> links = new ArrayList<>();
        Map<String, Point> earlier = new LinkedHashMap<>(anchors);
        nodes.forEach((node, here) -> {
            String last = List.copyOf(earlier.keySet()).get(earlier.size() - 1);
            earlier.forEach((peer, there) -> {
                if (peer.equals(last) || random.nextInt(3) > 0) {
                    double radius = random.nextInt(4) == 0 ? random.nextDouble(1, 20) : 0;
                    links.add(new Link(node, peer, here.distanceTo(there) * random.nextDouble(0.3, 1.3), radius));
                }
            });
            earlier.put(node, here);
        });
        return new Problem(anchors, links);
    }

    static Map<String, Point> scatter(Collection<String> ids, int dimensions, double side, Random random) {
        Map<String, Point> points = new LinkedHashMap<>();
        for (String id : ids) {
            Double z = dimensions == 3 ? random.nextDouble(side) : null;
            points.put(id, new Point(random.nextDouble(side), random.nextDouble(side), z));
        }
        return points;
    }

    static List<String> ids(String prefix, int count) {
        return IntStream.range(0, count).mapToObj(number -> prefix + number).toList();
    }

    /** Exact ranges from one node to every anchor. */
    static List<Link> exact(String node, Point place, Map<String, Point> anchors) {
        return anchors.keySet().stream()
                .sorted()
                .map(id -> Link.of(node, id, place.distanceTo(anchors.get(id))))
                .toList();
    }

    private static List<String[]> rows(String name, String file) {
        try {
            return Files.readAllLines(Path.of("src/test/resources/cases", name, file)).stream()
                    .skip(1)
                    .map(line -> line.split(",", -1))
                    .toList();
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }
}
