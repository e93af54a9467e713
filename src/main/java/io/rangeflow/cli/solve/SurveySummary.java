package io.rangeflow.cli.solve;

import io.rangeflow.survey.Survey;
import io.rangeflow.survey.SurveyedAnchor;
import io.rangeflow.survey.SurveyedAnchor.Verdict;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A survey in words: every anchor that was changed or is in doubt, and then the site as a whole. */
final class SurveySummary {
    private SurveySummary() {}

    static void print(Survey survey, PrintWriter out) {
        for (String fleet : survey.fleets()) {
            List<SurveyedAnchor> anchors = survey.results().stream()
                    .filter(each -> each.fleet().equals(fleet))
                    .toList();
            out.println((survey.fleets().size() > 1 ? "Fleet " + fleet + ", " : "") + counts(anchors));
            // Anchors of which the same is said share a line.
            Map<String, List<String>> lines = new LinkedHashMap<>();
            anchors.stream()
                    .filter(each -> each.verdict() != Verdict.CONFIRMED || !Objects.equals(each.anchor(), each.given()))
                    .sorted(Comparator.comparing(each -> each.verdict() == Verdict.CONFIRMED))
                    .forEach(each -> lines.computeIfAbsent(each.note() + radius(each), unseen -> new ArrayList<>())
                            .add(each.id()));
            lines.forEach((said, ids) -> out.println("  " + String.join(", ", ids) + ": " + said));
            widestConfirmed(anchors).ifPresent(out::println);
            survey.notes(fleet).forEach(out::println);
        }
        out.flush();
    }

    private static String counts(List<SurveyedAnchor> anchors) {
        Map<Verdict, Long> counts = anchors.stream()
                .collect(Collectors.groupingBy(SurveyedAnchor::verdict, TreeMap::new, Collectors.counting()));
        return anchors.size()
                + (anchors.size() == 1 ? " anchor" : " anchors")
                + counts.entrySet().stream()
                        .map(count -> count.getValue() + " " + count.getKey().label())
                        .collect(Collectors.joining(", ", counts.isEmpty() ? "" : ": ", "."));
    }

    private static String radius(SurveyedAnchor each) {
        return each.accuracy() == null || each.verdict() == Verdict.CONFIRMED
                ? ""
                : String.format(Locale.ROOT, " (radius %.2f m)", each.accuracy());
    }

    private static Optional<String> widestConfirmed(List<SurveyedAnchor> anchors) {
        return anchors.stream()
                .filter(each -> each.verdict() == Verdict.CONFIRMED)
                .max(Comparator.comparingDouble(each -> Objects.requireNonNull(each.accuracy())))
                .map(widest -> String.format(
                        Locale.ROOT,
                        "The confirmed anchors are right to within %.2f m (%s) or better.",
                        widest.accuracy(),
                        widest.id()));
    }
}
