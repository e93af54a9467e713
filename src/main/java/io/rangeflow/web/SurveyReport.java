package io.rangeflow.web;

import io.rangeflow.model.Anchor;
import io.rangeflow.survey.Survey;
import io.rangeflow.survey.SurveyedAnchor;
import io.rangeflow.survey.SurveyedAnchor.Verdict;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A survey as one HTML file that needs nothing else and runs no script: the site before and after, and the findings. */
public final class SurveyReport {
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");

    private SurveyReport() {}

    /** {@code source} names the log in the heading. */
    public static void write(Survey survey, String source, @Nullable FloorPlan floorPlan, OutputStream out)
            throws IOException {
        StringBuilder body = new StringBuilder();
        for (String fleet : survey.fleets()) {
            List<SurveyedAnchor> anchors = survey.results().stream()
                    .filter(each -> each.fleet().equals(fleet))
                    .toList();
            SurveyDrawing drawing = new SurveyDrawing(
                    anchors, survey.walk(fleet), floorPlan != null && floorPlan.liesUnder(fleet) ? floorPlan : null);
            body.append("<section class=\"card wide\">")
                    .append(survey.fleets().size() > 1 ? "<h2>Fleet " + text(fleet) + "</h2>" : "")
                    .append(tiles(anchors))
                    .append("<ul class=\"notes\">");
            survey.notes(fleet)
                    .forEach(note -> body.append("<li>").append(text(note)).append("</li>"));
            body.append("</ul></section>\n<section class=\"card\"><h2>Before</h2>")
                    .append(drawing.before())
                    .append("</section>\n<section class=\"card\"><h2>After</h2>")
                    .append(drawing.after())
                    .append("</section>\n")
                    .append(table(anchors));
        }
        Map<String, String> parts = Map.of(
                "style",
                Assets.text("style.css") + Assets.text("survey.css"),
                "icon",
                "data:image/svg+xml;base64,"
                        + Base64.getEncoder()
                                .encodeToString(Assets.text("icon.svg").getBytes(StandardCharsets.UTF_8)),
                "source",
                text(source),
                "body",
                body.toString());
        // In one pass, so that nothing that a user wrote is taken for a placeholder.
        String page = PLACEHOLDER
                .matcher(Assets.text("survey.html"))
                .replaceAll(name -> Matcher.quoteReplacement(parts.getOrDefault(name.group(1), "")));
        out.write(page.getBytes(StandardCharsets.UTF_8));
    }

    private static String tiles(List<SurveyedAnchor> anchors) {
        StringBuilder tiles = new StringBuilder("<div class=\"tiles\">");
        for (Verdict verdict : Verdict.values()) {
            long count =
                    anchors.stream().filter(each -> each.verdict() == verdict).count();
            tiles.append("<div class=\"%s\"><b>%s</b>%s</div>"
                    .formatted(count == 0 ? "muted" : verdict.label(), count, verdict.label()));
        }
        return tiles + "</div>";
    }

    /** Those that need attention come first. */
    private static String table(List<SurveyedAnchor> anchors) {
        StringBuilder table =
                new StringBuilder("<section class=\"card wide\"><h2>Anchors</h2><p class=\"note\">In metres."
                        + " A radius holds the true place 19 times in 20, judged by the ranges and the other anchors. An offset is how"
                        + " much too long the anchor's ranges read.</p><div class=\"rows\"><table><thead><tr>");
        Stream.of("Anchor", "Verdict", "x", "y", "z", "Radius", "In height", "Offset", "Finding")
                .forEach(heading ->
                        table.append("<th scope=\"col\">").append(heading).append("</th>"));
        table.append("</tr></thead><tbody>\n");
        anchors.stream()
                .sorted(Comparator.comparing(each -> each.verdict() == Verdict.CONFIRMED))
                .forEach(each -> table.append(row(each)));
        return table + "</tbody></table></div></section>\n";
    }

    private static String row(SurveyedAnchor each) {
        Anchor anchor = each.anchor();
        String place = anchor == null
                ? cell(null).repeat(3)
                : cell(anchor.point().x())
                        + cell(anchor.point().y())
                        + cell(anchor.point().z());
        String verdict = each.verdict().label();
        return "<tr><td>" + text(each.id()) + "</td><td class=\"" + verdict + "\">" + verdict + "</td>" + place
                + cell(each.accuracy()) + cell(each.verticalAccuracy()) + cell(anchor == null ? null : anchor.offset())
                + "<td>" + text(each.note()) + "</td></tr>\n";
    }

    private static String cell(@Nullable Double metres) {
        return "<td>"
                + (metres == null
                        ? ""
                        : BigDecimal.valueOf(metres)
                                .setScale(2, RoundingMode.HALF_UP)
                                .toPlainString()) + "</td>";
    }

    /** Safe as the text of an element. */
    static String text(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
