package io.rangeflow.cli.solve;

import io.rangeflow.model.Position;
import io.rangeflow.model.Status;
import io.rangeflow.solver.Loss;
import io.rangeflow.solver.Problem;
import io.rangeflow.solver.Refinement;
import io.rangeflow.solver.Solution;
import io.rangeflow.solver.internal.Reasons;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What {@code solve} says about one fleet, a line at a time as it becomes known. */
final class SolveReport {
    /** Enough to compare costs to one part in a billion. */
    private static final MathContext COST_DIGITS = new MathContext(10);

    /** More ranges a pair than this suggest a recording, in which the nodes may have moved. */
    private static final int MANY_REPEATS = 10;

    private final PrintWriter out;

    /** @param fleet null if it is the only one */
    SolveReport(PrintWriter out, @Nullable String fleet) {
        this.out = out;
        if (fleet != null) {
            line("fleet", fleet);
        }
    }

    void describe(Problem problem) {
        int ranges = problem.links().size();
        long pairs = problem.links().stream()
                .map(link -> Set.of(link.node(), link.peer()))
                .distinct()
                .count();
        line("nodes", problem.nodes().size());
        line("ranges", ranges);
        if (ranges > MANY_REPEATS * pairs) {
            line(
                    "note",
                    "pairs repeat, and the nodes are taken to stand still; if they move, use \"rangeflow replay\"");
        }
        long own = problem.links().stream().filter(link -> link.radius() > 0).count();
        if (own > 0) {
            line("ranges with a sigma", own + " (their Huber radius is twice it)");
        }
    }

    void describe(String method, Loss loss, Solution solution, boolean refining) {
        line("method", method);
        if (loss instanceof Loss.Huber huber) {
            line("loss", "Huber, R = " + number(huber.radius()) + " m");
        } else {
            line("loss", loss instanceof Loss.Absolute ? "absolute" : "quadratic");
        }
        line("relaxed cost f", number(solution.relaxedCost()));
        line("lower bound on f", number(solution.lowerBound()));
        line("nonconvex cost g", number(solution.cost()));
        line("gap, a posteriori", number(solution.aPosterioriGap()));
        line("gap, a priori", number(solution.aPrioriGap()));
        line("iterations", solution.iterations());
        line("broadcasts", solution.broadcasts());
        String cure = refining
                ? "the refined positions do not depend on it"
                : "raise --max-rounds or --tolerance, or try the other --method";
        line("converged", solution.converged() ? "yes" : "no; " + cure);
        if (!solution.unanchored().isEmpty()) {
            line("unanchored", String.join(", ", solution.unanchored()));
        }
    }

    void describe(Refinement refined) {
        List<String> faults = refined.faults().stream()
                .map(fault -> fault.device() + " (" + fault.kind().label() + ")")
                .toList();
        line("noise", String.format(Locale.ROOT, "%.3g m", refined.sigma()));
        line("faulty", faults.isEmpty() ? "none" : String.join(", ", faults));
    }

    /** Says why positions are not good, and what would help. */
    void advise(List<Position> positions, boolean refined) {
        Map<String, Long> reasons = positions.stream()
                .filter(position -> position.status() == Status.AMBIGUOUS)
                .collect(Collectors.groupingBy(Position::reason, TreeMap::new, Collectors.counting()));
        reasons.forEach((reason, count) ->
                line("ambiguous", count + " of " + positions.size() + ", as " + reason + "; " + cure(reason, refined)));
    }

    private static String cure(String reason, boolean refined) {
        return switch (reason) {
            case Reasons.BETTER_PLACE -> "the relaxation draws nodes inward, and --refine does not";
            case Reasons.NO_PLACE ->
                refined ? "check the anchors' places and ids, and --unit" : "--refine leaves out what is faulty";
            case Reasons.FEW_PEERS -> "measure more ranges";
            default -> (refined ? "" : "--refine with ") + "--height or --bounds may settle it";
        };
    }

    private void line(String name, Object value) {
        out.printf("%-20s %s%n", name + ":", value);
        out.flush();
    }

    private static String number(double value) {
        return BigDecimal.valueOf(value).round(COST_DIGITS).stripTrailingZeros().toPlainString();
    }
}
