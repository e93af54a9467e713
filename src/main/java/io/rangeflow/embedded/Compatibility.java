package io.rangeflow.embedded;

import java.util.ArrayList;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** What a subject asks of a new version: to read earlier data (backward), to be read by earlier readers, or both. */
enum Compatibility {
    NONE(false, false, false),
    BACKWARD(true, false, false),
    BACKWARD_TRANSITIVE(true, false, true),
    FORWARD(false, true, false),
    FORWARD_TRANSITIVE(false, true, true),
    FULL(true, true, false),
    FULL_TRANSITIVE(true, true, true);

    private final boolean backward;
    private final boolean forward;
    private final boolean allVersions;

    Compatibility(boolean backward, boolean forward, boolean allVersions) {
        this.backward = backward;
        this.forward = forward;
        this.allVersions = allVersions;
    }

    /** Why {@code next} may not follow {@code earlier}, which is oldest first. Empty if it may. */
    List<String> objections(Schema next, List<Schema> earlier) {
        List<String> objections = new ArrayList<>();
        for (Schema old : earlier.subList(allVersions ? 0 : Math.max(earlier.size() - 1, 0), earlier.size())) {
            if (backward) {
                objections.addAll(clashes(next, old));
            }
            if (forward) {
                objections.addAll(clashes(old, next));
            }
        }
        return objections;
    }

    private static List<String> clashes(Schema reader, Schema writer) {
        return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                .getResult()
                .getIncompatibilities()
                .stream()
                .map(clash -> clash.getType() + " at " + clash.getLocation() + ": " + clash.getMessage())
                .toList();
    }
}
