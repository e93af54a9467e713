package io.rangeflow.cli.service;

import io.rangeflow.cli.console.EventCounts;
import io.rangeflow.events.Event;
import io.rangeflow.model.Fix;
import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.model.Times;
import io.rangeflow.simulation.Simulation;
import java.io.PrintWriter;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;

/** Prints the error of the demo's good positions: a line for each second, and one for the whole run. */
final class DemoReport {
    private final Simulation simulation;
    private final PrintWriter out;
    private final DoubleSummaryStatistics overall = new DoubleSummaryStatistics();
    private final Set<String> everFaulty = new TreeSet<>();
    private final Set<String> good = new HashSet<>();
    private final Set<String> faulty = new TreeSet<>();
    private final EventCounts events = new EventCounts();
    private DoubleSummaryStatistics errors = new DoubleSummaryStatistics();
    private long second = 1;
    private long positions;

    DemoReport(Simulation simulation, PrintWriter out) {
        this.simulation = simulation;
        this.out = out;
    }

    void printHeader() {
        print("%n  time      good   mean error     worst   faulty%n");
    }

    void add(Position position) {
        long ceiling = -Math.floorDiv(-position.time(), Times.MICROS_PER_SECOND);
        if (ceiling > second) {
            printSecond();
            second = ceiling;
        }
        if (position.status() == Status.FAULTY) {
            faulty.add(position.node());
        }
        Fix fix = position.fix();
        positions++;
        if (fix != null && position.status() == Status.GOOD) {
            good.add(position.node());
            errors.accept(fix.point().horizontalDistanceTo(simulation.truth(position.node(), position.time())));
        }
    }

    /** For any thread. */
    void count(Event event) {
        events.add(event);
    }

    void printSummary() {
        printSecond();
        if (overall.getCount() > 0) {
            print("%n%s", events.line());
            print(
                    "%n%,d of %,d positions were good, with a mean error of %.2f m against the truth. Found faulty: %s.%n",
                    overall.getCount(),
                    positions,
                    overall.getAverage(),
                    everFaulty.isEmpty() ? "none" : String.join(", ", everFaulty));
        }
    }

    private void printSecond() {
        if (errors.getCount() > 0) {
            print(
                    "%4d s   %4d/%d   %8.2f m   %5.2f m   %s%n",
                    second,
                    good.size(),
                    simulation.nodes().size(),
                    errors.getAverage(),
                    errors.getMax(),
                    faulty.isEmpty() ? "-" : String.join(" ", faulty));
        }
        overall.combine(errors);
        everFaulty.addAll(faulty);
        errors = new DoubleSummaryStatistics();
        good.clear();
        faulty.clear();
    }

    @SuppressWarnings("AnnotateFormatMethod") // the annotation would be the program's only use of its library
    private void print(String format, Object... values) {
        out.format(Locale.ROOT, format, values).flush();
    }
}
