package io.rangeflow.solver;

import io.rangeflow.model.Point;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A minimiser x of the relaxation, and what it proves. The minimiser is often not unique, so compare solutions by
 * cost. Costs and bounds cover the links of the located nodes, those to anchors included.
 *
 * @param unanchored the nodes from which no chain of links leads to an anchor; they have no position
 * @param relaxedCost f(x)
 * @param lowerBound no positions cost less than this, under f or under g; it holds even if not converged
 * @param cost g(x), the nonconvex cost
 * @param aPrioriGap equations 8 to 10: a bound on g* - f* from the ranges alone
 * @param iterations the paper's t, summed over the components: all nodes step in syncHuber, one in asyncHuber
 * @param broadcasts how many times any node sent its position to its neighbours
 * @param converged whether the tolerance was met within the budget
 */
public record Solution(
        Map<String, Point> positions,
        List<String> unanchored,
        double relaxedCost,
        double lowerBound,
        double cost,
        double aPrioriGap,
        long iterations,
        long broadcasts,
        boolean converged) {
    public Solution {
        positions = Collections.unmodifiableMap(new LinkedHashMap<>(positions));
        unanchored = List.copyOf(unanchored);
    }

    /**
     * Equations 5 to 7: the bound {@code g(x) - f(x)} on g* - f*. The paper takes x to be exact; add
     * {@code relaxedCost - lowerBound} for a bound that does not.
     */
    public double aPosterioriGap() {
        return cost - relaxedCost;
    }
}
