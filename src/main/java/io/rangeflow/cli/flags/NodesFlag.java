package io.rangeflow.cli.flags;

import io.rangeflow.logs.NodeFile;
import io.rangeflow.logs.ReadOptions;
import io.rangeflow.tracking.TrackingOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** What is known of the nodes beforehand. */
public final class NodesFlag {
    @Option(names = "--nodes", paramLabel = "FILE", description = "node, and any of name, kind and height.")
    @Nullable
    public Path file;

    /** The options with the heights of those nodes that have one. */
    public static TrackingOptions withHeights(TrackingOptions options, Map<String, NodeFile.Node> nodes) {
        Map<String, Double> heights = new HashMap<>();
        nodes.forEach((id, node) -> {
            if (node.height() != null) {
                heights.put(id, node.height());
            }
        });
        return options.withHeights(heights);
    }

    /** By id; empty without the flag. */
    public Map<String, NodeFile.Node> read(ReadOptions options) throws IOException {
        return file == null
                ? Map.of()
                : NodeFile.read(file, options).stream().collect(Collectors.toMap(NodeFile.Node::id, node -> node));
    }
}
