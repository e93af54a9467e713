package io.rangeflow.logs;

import io.rangeflow.logs.internal.output.CsvOutput;
import io.rangeflow.logs.internal.output.PositionJson;
import io.rangeflow.model.Covariance;
import io.rangeflow.model.Fault;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.Position;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** One position a row. A node with no fix has empty cells, never zeros. */
final class CsvPositionWriter implements PositionWriter {
    private final CsvOutput csv;
    private final boolean withZ;
    private final boolean withGeodetic;
    private final boolean withHeading;

    CsvPositionWriter(OutputStream out, boolean withZ, boolean withGeodetic, boolean withHeading) {
        this.withHeading = withHeading;
        this.withZ = withZ;
        this.withGeodetic = withGeodetic;
        String motion = withZ
                ? "x,y,z,accuracy,status,vx,vy,vz,cov_xx,cov_xy,cov_yy,cov_xz,cov_yz,cov_zz"
                : "x,y,accuracy,status,vx,vy,cov_xx,cov_xy,cov_yy";
        String earth = withGeodetic ? ",latitude,longitude,altitude" : "";
        csv = new CsvOutput(
                out,
                String.join(
                        "",
                        "time,node,",
                        motion,
                        ",ranges,fleet,reason,faults",
                        earth,
                        withZ ? ",vertical_accuracy" : "",
                        withHeading ? ",heading" : ""));
    }

    @Override
    public void write(Position position) throws IOException {
        csv.cell().seconds(position.time());
        csv.text(position.node());
        Fix fix = position.fix();
        if (fix == null) {
            csv.empty(withZ ? 4 : 3);
            csv.text(position.status().label());
            csv.empty(withZ ? 9 : 5);
        } else {
            csv.point(fix.point(), withZ);
            csv.cell().significant(fix.accuracy());
            csv.text(position.status().label());
            csv.point(fix.velocity(), withZ);
            covariance(fix.covariance(), fix.point().dimensions());
        }
        csv.cell().scaled(position.rangesUsed(), 0);
        csv.text(position.fleet());
        csv.text(position.reason());
        csv.text(position.faults().isEmpty() ? "" : describe(position.faults()));
        if (withGeodetic) {
            geodetic(fix == null ? null : fix.geodetic());
        }
        if (withZ && fix != null && fix.point().z() != null) {
            csv.cell().significant(fix.verticalAccuracy());
        } else if (withZ) {
            csv.empty(1);
        }
        if (withHeading && fix != null && fix.heading() != null) {
            csv.cell().fixed(fix.heading(), CsvOutput.RADIAN_DECIMALS);
        } else if (withHeading) {
            csv.empty(1);
        }
        csv.endRow();
    }

    @Override
    public void flush() throws IOException {
        csv.flush();
    }

    @Override
    public void close() throws IOException {
        flush();
    }

    private void covariance(Covariance covariance, int dimensions) {
        csv.cell().significant(covariance.xx());
        csv.cell().significant(covariance.xy());
        csv.cell().significant(covariance.yy());
        if (withZ && dimensions == 3) {
            csv.cell().significant(covariance.xz());
            csv.cell().significant(covariance.yz());
            csv.cell().significant(covariance.zz());
        } else if (withZ) {
            csv.empty(3);
        }
    }

    private void geodetic(@Nullable Geodetic place) {
        if (place == null) {
            csv.empty(3);
        } else {
            csv.cell().fixed(place.latitude(), PositionJson.DEGREE_DECIMALS);
            csv.cell().fixed(place.longitude(), PositionJson.DEGREE_DECIMALS);
            csv.cell().fixed(place.altitude(), CsvOutput.METRE_DECIMALS);
        }
    }

    private static String describe(List<Fault> faults) {
        StringJoiner text = new StringJoiner(" ");
        for (Fault fault : faults) {
            text.add(fault.device() + ":" + fault.kind().label());
        }
        return text.toString();
    }
}
