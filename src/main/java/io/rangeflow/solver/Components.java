package io.rangeflow.solver;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Splits a problem into its connected components. Anchors are not nodes of the graph, so they connect nothing. */
final class Components {
    private final Problem problem;
    private final Map<String, String> parents = new HashMap<>();

    private Components(Problem problem) {
        this.problem = problem;
    }

    /** The links of each component that reaches an anchor. */
    static List<List<Link>> anchored(Problem problem) {
        return new Components(problem).split();
    }

    private List<List<Link>> split() {
        for (Link link : problem.links()) {
            if (!hasAnchor(link)) {
                parents.put(root(link.node()), root(link.peer()));
            }
        }
        Map<String, List<Link>> byRoot = new LinkedHashMap<>();
        for (Link link : problem.links()) {
            if (!problem.joinsAnchors(link)) {
                String node = problem.anchors().containsKey(link.node()) ? link.peer() : link.node();
                byRoot.computeIfAbsent(root(node), root -> new ArrayList<>()).add(link);
            }
        }
        return byRoot.values().stream()
                .filter(links -> links.stream().anyMatch(this::hasAnchor))
                .toList();
    }

    private boolean hasAnchor(Link link) {
        return problem.anchors().containsKey(link.node()) || problem.anchors().containsKey(link.peer());
    }

    /** Union-find, halving the path as it goes. */
    private String root(String node) {
        String at = node;
        for (String parent = parent(at); !parent.equals(at); parent = parent(at)) {
            String grandparent = parent(parent);
            parents.put(at, grandparent);
            at = grandparent;
        }
        return at;
    }

    private String parent(String node) {
        return parents.getOrDefault(node, node);
    }
}
