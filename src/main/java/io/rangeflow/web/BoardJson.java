package io.rangeflow.web;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rangeflow.logs.NodeFile;
import io.rangeflow.logs.internal.output.PositionJson;
import io.rangeflow.model.Anchor;
import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.LocalFrame;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import io.rangeflow.web.Board.Entry;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The bodies of the API's answers and events. Each is one line of JSON. */
final class BoardJson {
    interface Body {
        void write(PositionJson values, JsonGenerator json) throws IOException;
    }

    private final Board board;
    private final @Nullable Demo demo;
    private final Map<String, NodeFile.Node> described;

    BoardJson(Board board, @Nullable Demo demo, Map<String, NodeFile.Node> nodes) {
        this.described = nodes;
        this.board = board;
        this.demo = demo;
    }

    static byte[] bytes(Body body) {
        return PositionJson.bytes(values -> body.write(values, values.generator()));
    }

    static byte[] strings(List<String> texts) {
        return bytes((values, json) -> json.writeArray(texts.toArray(String[]::new), 0, texts.size()));
    }

    static byte[] error(String message) {
        return bytes((values, json) -> {
            json.writeStartObject();
            json.writeStringField("error", message);
            json.writeEndObject();
        });
    }

    static void anchors(List<Anchor> anchors, PositionJson values) throws IOException {
        values.generator().writeStartArray();
        for (Anchor anchor : anchors) {
            anchor(anchor, values);
        }
        values.generator().writeEndArray();
    }

    static void anchor(Anchor anchor, PositionJson values) throws IOException {
        JsonGenerator json = values.generator();
        json.writeStartObject();
        json.writeStringField("anchor", anchor.id());
        json.writeStringField("fleet", anchor.fleet());
        values.point(anchor.point());
        values.metres("offset", anchor.offset());
        LocalFrame frame = anchor.frame();
        if (frame != null) {
            values.geodetic(frame.toGeodetic(anchor.point()));
        }
        json.writeEndObject();
    }

    byte[] anchors(@Nullable String fleet) {
        return bytes((values, json) -> anchors(board.anchors(fleet), values));
    }

    byte[] positions(List<Entry> entries, boolean withDiagnostics) {
        return bytes((values, json) -> {
            json.writeStartArray();
            for (Entry entry : entries) {
                write(entry, withDiagnostics, values, json);
            }
            json.writeEndArray();
        });
    }

    byte[] fleet(String name) {
        List<Entry> nodes = board.entries(name);
        return bytes((values, json) -> {
            json.writeStartObject();
            json.writeStringField("fleet", name);
            json.writeNumberField("nodes", nodes.size());
            json.writeBooleanField("silent", nodes.stream().allMatch(board::isOverdue));
            if (!nodes.isEmpty()) {
                json.writeFieldName("age");
                values.number(nodes.stream().mapToDouble(board::age).min().orElseThrow(), 1);
            }
            json.writeEndObject();
        });
    }

    byte[] position(Entry entry) {
        return bytes((values, json) -> write(entry, true, values, json));
    }

    private void write(Entry entry, boolean withDiagnostics, PositionJson values, JsonGenerator json)
            throws IOException {
        Position position = entry.position();
        json.writeStartObject();
        values.fields(position);
        json.writeFieldName("age");
        values.number(board.age(entry), 1);
        NodeFile.Node node = described.get(position.node());
        if (node != null && node.name() != null) {
            json.writeStringField("name", node.name());
        }
        if (node != null && node.kind() != null) {
            json.writeStringField("kind", node.kind());
        }
        Position fixed = entry.lastFixed();
        if (position.fix() == null && fixed != null && fixed.fix() != null) {
            json.writeObjectFieldStart("last_fix");
            values.seconds("time", fixed.time());
            values.point(fixed.fix().point());
            json.writeEndObject();
        }
        Diagnostics diagnostics = entry.diagnostics();
        if (withDiagnostics && diagnostics != null) {
            values.diagnostics(diagnostics);
        }
        Point truth = demo == null ? null : demo.truth(position.fleet(), position.node(), position.time());
        if (demo != null && truth != null) {
            json.writeObjectFieldStart("truth");
            values.point(truth);
            json.writeEndObject();
            json.writeBooleanField("broken", demo.isBroken(position.node()));
        }
        json.writeEndObject();
    }
}
