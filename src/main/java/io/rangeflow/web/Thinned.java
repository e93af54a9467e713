package io.rangeflow.web;

import io.rangeflow.model.Position;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;

/**
 * An even sample of each node's positions, within a budget, of a log whose length is not known beforehand. It keeps
 * all of them until the budget is spent, then one a step, and doubles the step each time that it is spent again.
 */
final class Thinned {
    private static final long FIRST_STEP_MICROS = 200_000;

    private final int budget;
    private final ToIntFunction<Position> cost;
    private final Map<String, Map<String, List<Position>>> fleets = new HashMap<>();
    private long spent;
    private long allowance;
    private long step;

    Thinned(int budget, ToIntFunction<Position> cost) {
        this.budget = budget;
        this.cost = cost;
        allowance = budget;
    }

    void add(Position position) {
        List<Position> kept = fleets.computeIfAbsent(position.fleet(), fleet -> new LinkedHashMap<>())
                .computeIfAbsent(position.node(), node -> new ArrayList<>());
        keep(position, kept);
        if (spent > allowance) {
            thin();
        }
    }

    /** Microseconds between the positions kept; 0 while all are. */
    long step() {
        return step;
    }

    Map<String, List<Position>> nodes(String fleet) {
        return fleets.getOrDefault(fleet, Map.of());
    }

    private void keep(Position position, List<Position> kept) {
        if (step == 0
                || kept.isEmpty()
                || Math.floorDiv(position.time(), step)
                        > Math.floorDiv(kept.get(kept.size() - 1).time(), step)) {
            kept.add(position);
            spent += cost.applyAsInt(position);
        }
    }

    private void thin() {
        step = step == 0 ? FIRST_STEP_MICROS : Math.min(2 * step, Long.MAX_VALUE / 4);
        spent = 0;
        for (Map<String, List<Position>> nodes : fleets.values()) {
            nodes.replaceAll((node, positions) -> {
                List<Position> fewer = new ArrayList<>();
                positions.forEach(position -> keep(position, fewer));
                return fewer;
            });
        }
        // Every node keeps one position, so with very many nodes the budget has to give.
        allowance = Math.max(budget, spent + budget / 4);
    }
}
