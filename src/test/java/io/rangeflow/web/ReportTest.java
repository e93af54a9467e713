package io.rangeflow.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.rangeflow.evaluation.Truth;
import io.rangeflow.model.Point;
import io.rangeflow.model.Position;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReportTest {
    private static final long SECOND = 1_000_000;

    @Test
    void holdsScoresAndSpellsOfFaultsAndNoIdCanEndItsData() throws IOException {
        String id = "</script><!--{{script}}";
        Truth truth = new Truth();
        truth.add("f", id, 0, Point.of(0, 0));
        Report report = new Report("log", truth, null);
        for (int second = 0; second < 30; second++) {
            boolean broken = (second >= 10 && second <= 12) || second == 25;
            report.add(
                    broken
                            ? Samples.faulty("f", second * SECOND, id)
                            : Samples.good("f", second * SECOND, id, second < 5 ? 99 : 3, 4));
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        report.write(List.of(), out);
        String page = out.toString(UTF_8);
        int start = page.indexOf("{\"source\"");
        JsonNode fleet = new ObjectMapper()
                .readTree(page.substring(start, page.indexOf("</script>", start)))
                .at("/fleets/0");

        assertThat(fleet.at("/nodes/0/id").asText()).isEqualTo(id);
        assertThat(fleet.at("/score/rmse").asDouble()).isEqualTo(5);
        assertThat(fleet.get("faults").findValuesAsText("from")).containsExactly("10", "25");
        assertThat(fleet.get("faults").findValuesAsText("until")).containsExactly("12", "25");
        assertThat(page).doesNotContainPattern("(src|href)=\"(?!data:)");
    }

    @Test
    void aLongLogIsThinnedEvenlyToItsBudget() {
        Thinned thinned = new Thinned(1000, position -> 1);
        for (long time = 0; time < 3600 * SECOND; time += SECOND / 10) {
            thinned.add(Samples.good("f", time, "n", 0, 0));
        }
        List<Position> kept = thinned.nodes("f").get("n");

        assertThat(kept).hasSizeBetween(500, 1000);
        for (int i = 0; i < kept.size(); i++) {
            assertThat(kept.get(i).time()).isEqualTo(i * thinned.step());
        }
    }
}
