package io.rangeflow.logs.internal.output;

import com.fasterxml.jackson.core.JsonGenerator;
import io.rangeflow.events.Event;
import io.rangeflow.logs.PositionFormat;
import java.io.BufferedOutputStream;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes events as CSV or as JSON Lines. The JSON is the same over HTTP and MQTT; what does not apply is left out. */
public final class EventWriter implements Flushable {
    private static final String HEADER = "time,node,event,zone,duration,peer,within,x,y,z,detail,fleet,id";

    private final OutputStream out;
    private final @Nullable CsvOutput csv;

    /** @throws IllegalArgumentException for GeoJSON */
    public EventWriter(OutputStream out, PositionFormat format) {
        check(format);
        this.out = new BufferedOutputStream(out);
        csv = format == PositionFormat.CSV ? new CsvOutput(this.out, HEADER) : null;
    }

    public static void check(PositionFormat format) {
        if (format == PositionFormat.GEOJSON) {
            throw new IllegalArgumentException("events are written as CSV or JSON Lines, not as GeoJSON");
        }
    }

    public static byte[] json(Event event) {
        return PositionJson.bytes(values -> json(event, values));
    }

    public static void json(Event event, PositionJson values) throws IOException {
        JsonGenerator json = values.generator();
        json.writeStartObject();
        json.writeStringField("id", event.id());
        values.seconds("time", event.time());
        json.writeStringField("event", event.type().label());
        json.writeStringField("fleet", event.fleet());
        text(json, "node", event.node());
        text(json, "zone", event.zone());
        text(json, "peer", event.peer());
        if (event.within() != null) {
            values.metres("within", event.within());
        }
        if (event.duration() != null) {
            values.seconds("duration", event.duration());
        }
        if (event.place() != null) {
            values.point(event.place());
        }
        text(json, "detail", event.detail());
        json.writeEndObject();
    }

    public void write(Event event) throws IOException {
        if (csv == null) {
            out.write(json(event));
            out.write('\n');
            return;
        }
        csv.cell().seconds(event.time());
        csv.text(Objects.requireNonNullElse(event.node(), ""));
        csv.text(event.type().label());
        csv.text(Objects.requireNonNullElse(event.zone(), ""));
        TextBuffer duration = csv.cell();
        if (event.duration() != null) {
            duration.seconds(event.duration());
        }
        csv.text(Objects.requireNonNullElse(event.peer(), ""));
        TextBuffer within = csv.cell();
        if (event.within() != null) {
            within.fixed(event.within(), CsvOutput.METRE_DECIMALS);
        }
        if (event.place() == null) {
            csv.empty(3);
        } else {
            csv.point(event.place(), true);
        }
        csv.text(event.detail());
        csv.text(event.fleet());
        csv.cell().put(event.id());
        csv.endRow();
    }

    @Override
    public void flush() throws IOException {
        if (csv != null) {
            csv.flush();
        }
        out.flush();
    }

    private static void text(JsonGenerator json, String key, @Nullable String text) throws IOException {
        if (text != null && !text.isEmpty()) {
            json.writeStringField(key, text);
        }
    }
}
