package io.rangeflow.evaluation.experiments;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.io.IOException;
import java.nio.file.Path;
import java.text.NumberFormat;
import java.util.Locale;
import org.jfree.chart.ChartUtils;
import org.jfree.chart.JFreeChart;
import org.jfree.chart.axis.LogAxis;
import org.jfree.chart.axis.NumberAxis;
import org.jfree.chart.axis.ValueAxis;
import org.jfree.chart.plot.XYPlot;
import org.jfree.chart.renderer.xy.XYLineAndShapeRenderer;
import org.jfree.data.xy.XYSeries;
import org.jfree.data.xy.XYSeriesCollection;

/** A few curves on one pair of axes. */
final class Plot {
    private static final int WIDTH = 640;
    private static final int HEIGHT = 400;

    /** Okabe and Ito's palette, which colour-blind readers can tell apart. */
    private static final int[] COLOURS = {0x0072B2, 0xE69F00, 0x009E73, 0xD55E00, 0xCC79A7, 0x56B4E9};

    final String name;
    private final String title;
    private final String xLabel;
    private final String yLabel;
    private final boolean sweep;
    private final XYSeriesCollection curves = new XYSeriesCollection();

    private Plot(String name, String title, String xLabel, String yLabel, boolean sweep) {
        this.name = name;
        this.title = title;
        this.xLabel = xLabel;
        this.yLabel = yLabel;
        this.sweep = sweep;
    }

    /** Empirical distribution functions. */
    static Plot cdf(String name, String title, String xLabel) {
        return new Plot(name, title, xLabel, "share of trials", false);
    }

    /** A mean against a parameter, which is on a logarithmic axis. */
    static Plot sweep(String name, String title, String xLabel, String yLabel) {
        return new Plot(name, title, xLabel, yLabel, true);
    }

    void add(String curve, Sample sample) {
        double[] sorted = sample.sorted();
        for (int at = 0; at < sorted.length; at++) {
            add(curve, sorted[at], (at + 1.0) / sorted.length);
        }
    }

    void add(String curve, double x, double y) {
        if (curves.getSeriesIndex(curve) < 0) {
            curves.addSeries(new XYSeries(curve));
        }
        curves.getSeries(curve).add(x, y);
    }

    void writePng(Path file) throws IOException {
        XYLineAndShapeRenderer lines = new XYLineAndShapeRenderer(true, sweep);
        for (int curve = 0; curve < curves.getSeriesCount(); curve++) {
            lines.setSeriesPaint(curve, new Color(COLOURS[curve % COLOURS.length]));
            lines.setSeriesStroke(curve, new BasicStroke(2));
        }
        NumberAxis y = new NumberAxis(yLabel);
        y.setAutoRangeIncludesZero(!sweep);
        XYPlot axes = new XYPlot(curves, xAxis(), y, lines);
        JFreeChart chart = new JFreeChart(title, new Font(Font.SANS_SERIF, Font.BOLD, 14), axes, true);
        chart.setBackgroundPaint(Color.WHITE);
        ChartUtils.saveChartAsPNG(file.toFile(), chart, WIDTH, HEIGHT);
    }

    private ValueAxis xAxis() {
        if (!sweep) {
            return new NumberAxis(xLabel);
        }
        LogAxis axis = new LogAxis(xLabel);
        axis.setBase(2);
        axis.setStandardTickUnits(NumberAxis.createIntegerTickUnits());
        axis.setNumberFormatOverride(NumberFormat.getIntegerInstance(Locale.ROOT));
        return axis;
    }
}
