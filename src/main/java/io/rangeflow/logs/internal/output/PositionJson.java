package io.rangeflow.logs.internal.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.rangeflow.model.Covariance;
import io.rangeflow.model.Diagnostics;
import io.rangeflow.model.Fault;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** A position as JSON, the same in files and over HTTP. The keys are the CSV's columns; what is unknown is left out. */
public final class PositionJson {
    /** A billionth of a degree is a tenth of a millimetre. */
    public static final int DEGREE_DECIMALS = 9;

    private static final JsonFactory FACTORY =
            JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

    private final JsonGenerator json;
    private final TextBuffer digits = new TextBuffer();

    public PositionJson(OutputStream out) throws IOException {
        json = FACTORY.createGenerator(out).setRootValueSeparator(null);
    }

    /** Writes a part of a document. */
    public interface Body {
        void write(PositionJson values) throws IOException;
    }

    /** A whole document, on one line. */
    public static byte[] bytes(Body body) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            PositionJson values = new PositionJson(out);
            body.write(values);
            values.json.close();
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        return out.toByteArray();
    }

    /** For whatever surrounds the positions. */
    public JsonGenerator generator() {
        return json;
    }

    public void write(Position position) throws IOException {
        json.writeStartObject();
        fields(position);
        Diagnostics diagnostics = position.diagnostics();
        if (diagnostics != null) {
            diagnostics(diagnostics);
        }
        json.writeEndObject();
    }

    /** All but the diagnostics, into an object that is already open. */
    public void fields(Position position) throws IOException {
        seconds("time", position.time());
        json.writeStringField("node", position.node());
        json.writeStringField("fleet", position.fleet());
        json.writeStringField("status", position.status().label());
        if (!position.reason().isEmpty()) {
            json.writeStringField("reason", position.reason());
        }
        Fix fix = position.fix();
        if (fix != null) {
            fix(fix);
        }
        json.writeNumberField("ranges", position.rangesUsed());
        json.writeArrayFieldStart("faults");
        for (Fault fault : position.faults()) {
            json.writeStartObject();
            fault(fault);
            json.writeEndObject();
        }
        json.writeEndArray();
    }

    public void fault(Fault fault) throws IOException {
        json.writeStringField("device", fault.device());
        json.writeBooleanField("anchor", fault.anchor());
        json.writeStringField("kind", fault.kind().label());
    }

    public void point(Point point) throws IOException {
        vector("x", "y", "z", point);
    }

    public void geodetic(Geodetic place) throws IOException {
        fixed("latitude", place.latitude(), DEGREE_DECIMALS);
        fixed("longitude", place.longitude(), DEGREE_DECIMALS);
        metres("altitude", place.altitude());
    }

    public void seconds(String key, long micros) throws IOException {
        json.writeFieldName(key);
        json.writeNumber(digits.seconds(micros).drain());
    }

    public void metres(String key, double value) throws IOException {
        fixed(key, value, CsvOutput.METRE_DECIMALS);
    }

    /** A bare value. JSON has no NaN or infinity, so they become null. */
    public void number(double value, int decimals) throws IOException {
        if (Double.isFinite(value)) {
            json.writeNumber(digits.fixed(value, decimals).drain());
        } else {
            json.writeNull();
        }
    }

    private void fix(Fix fix) throws IOException {
        point(fix.point());
        significant("accuracy", fix.accuracy());
        vector("vx", "vy", "vz", fix.velocity());
        Covariance covariance = fix.covariance();
        significant("cov_xx", covariance.xx());
        significant("cov_xy", covariance.xy());
        significant("cov_yy", covariance.yy());
        if (fix.point().dimensions() == 3) {
            significant("cov_xz", covariance.xz());
            significant("cov_yz", covariance.yz());
            significant("cov_zz", covariance.zz());
        }
        Geodetic place = fix.geodetic();
        if (place != null) {
            geodetic(place);
        }
        if (fix.point().dimensions() == 3) {
            significant("vertical_accuracy", fix.verticalAccuracy());
        }
        if (fix.heading() != null) {
            fixed("heading", fix.heading(), CsvOutput.RADIAN_DECIMALS);
        }
    }

    public void diagnostics(Diagnostics diagnostics) throws IOException {
        json.writeObjectFieldStart("diagnostics");
        metres("sigma", diagnostics.sigma());
        metres("offset", diagnostics.offset());
        if (diagnostics.anchorHeight() > 0) {
            metres("anchor_height", diagnostics.anchorHeight());
        }
        fixed("scale", diagnostics.scale(), 5);
        json.writeArrayFieldStart("links");
        for (Diagnostics.Link link : diagnostics.links()) {
            json.writeStartObject();
            json.writeStringField("peer", link.peer());
            metres("range", link.range());
            metres("residual", link.residual());
            fixed("weight", link.weight(), 3);
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private void vector(String x, String y, String z, Point vector) throws IOException {
        metres(x, vector.x());
        metres(y, vector.y());
        if (vector.dimensions() == 3) {
            metres(z, vector.zOrZero());
        }
    }

    private void fixed(String key, double value, int decimals) throws IOException {
        json.writeFieldName(key);
        number(value, decimals);
    }

    private void significant(String key, double value) throws IOException {
        json.writeFieldName(key);
        json.writeNumber(digits.significant(value).drain());
    }
}
