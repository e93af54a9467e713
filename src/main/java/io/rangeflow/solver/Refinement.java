package io.rangeflow.solver;

import io.rangeflow.model.Fault;
import io.rangeflow.model.Point;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What a {@link Refiner} found.
 *
 * @param positions of every node that is not faulty, and reaches an anchor through others that are not
 * @param faults the nodes whose links were left out
 * @param sigma the standard deviation of the healthy ranges' noise in metres, as given or as learnt
 */
public record Refinement(Map<String, Point> positions, List<Fault> faults, double sigma) {
    public Refinement {
        positions = Collections.unmodifiableMap(new LinkedHashMap<>(positions));
        faults = List.copyOf(faults);
    }
}
