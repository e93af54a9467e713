package io.rangeflow.survey;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.model.Anchor;
import io.rangeflow.survey.SurveyedAnchor.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Over many seeded sites: radii hold, and a correct file comes out unharmed. */
class HonestyTest {
    /** Planes, level ceilings and varied heights; with blocked paths, offsets and scale errors; walked or meshed. */
    private static Scene site(int seed) {
        Scene scene = switch (seed % 3) {
            case 0 -> Scene.plane(seed, 3, 3);
            case 1 -> new Scene(seed, 3, 3, 5, 5);
            default -> new Scene(seed, 3, 3, 0.5, 6);
        };
        boolean meshed = seed % 4 == 3;
        scene.blocked = seed % 2 == 0 ? 0.15 : 0.05;
        scene.scale = seed % 5 == 0 ? 1.02 : 1;
        if (seed % 7 < 3) {
            scene.commonOffset = 0.25;
            scene.withOffsets(0.08);
        }
        return meshed ? scene.mesh() : scene.walk("T", 50);
    }

    private static void assertUnharmed(int sites) {
        int confirmed = 0;
        for (int seed = 0; seed < sites; seed++) {
            Scene scene = site(seed);
            List<Anchor> taped = scene.rough(0.02);
            Survey survey = scene.survey(taped);
            assertThat(survey.anchors())
                    .as("seed " + seed)
                    .extracting(Anchor::point)
                    .isEqualTo(taped.stream().map(Anchor::point).toList());
            confirmed += (int) survey.results().stream()
                    .filter(each -> each.verdict() == Verdict.CONFIRMED)
                    .count();
        }
        System.out.printf("%d correct sites: no anchor moved, and %d of %d confirmed%n", sites, confirmed, 9 * sites);
        assertThat(confirmed).isGreaterThan(8 * sites);
    }

    /** Counts only the anchors that were placed by the ranges, since one that is kept where it is right always holds. */
    private static void assertRadiiHold(int sites, Function<Scene, List<Anchor>> file, String name) {
        List<double[]> placed = new ArrayList<>();
        for (int seed = 0; seed < sites; seed++) {
            Scene scene = site(seed);
            for (SurveyedAnchor each : scene.survey(file.apply(scene)).results()) {
                double error = each.anchor() == null
                        ? 0
                        : each.anchor().point().horizontalDistanceTo(scene.placeOf(each.id()));
                if (each.accuracy() != null && error > 0) {
                    placed.add(new double[] {error, each.accuracy()});
                }
            }
        }
        double held = placed.stream().filter(pair -> pair[0] <= pair[1]).count() / (double) placed.size();
        double error = placed.stream().mapToDouble(pair -> pair[0]).average().orElseThrow();
        double radius = placed.stream().mapToDouble(pair -> pair[1]).average().orElseThrow();
        System.out.printf(
                "%s: %.1f%% of %d radii hold; mean error %.2f m, mean radius %.2f m%n",
                name, 100 * held, placed.size(), error, radius);
        assertThat(placed).hasSizeGreaterThan(sites);
        assertThat(held).isGreaterThanOrEqualTo(0.95);
        assertThat(radius).as("a radius that holds by being huge says nothing").isLessThan(6 * error);
    }

    private static List<Anchor> oneMisplacedAndOneMissing(Scene scene) {
        return scene.misplaced(1).subList(0, 8);
    }

    @Test
    void aCorrectSiteIsUnharmed() {
        assertUnharmed(12);
    }

    @Test
    void radiiHold() {
        assertRadiiHold(12, HonestyTest::oneMisplacedAndOneMissing, "one misplaced, one missing");
    }

    @Test
    @Tag("external")
    void soItIsOnManyMoreSites() {
        assertUnharmed(60);
        assertRadiiHold(60, HonestyTest::oneMisplacedAndOneMissing, "one misplaced, one missing");
        assertRadiiHold(60, scene -> scene.rough(0.5), "all rough");
    }

    @Test
    @Tag("external")
    void mendsASiteOfThreeHundredAnchors() {
        Scene scene = new Scene(1, 20, 15, 5, 5);
        scene.blocked = 0.1;
        IntStream.range(0, 30).forEach(tag -> scene.walk("T" + tag, 400));
        List<Anchor> given = scene.misplaced(20);

        Survey survey = scene.survey(given.subList(0, 295));

        assertThat(survey.anchors().subList(20, 295))
                .extracting(Anchor::point)
                .isEqualTo(given.subList(20, 295).stream().map(Anchor::point).toList());
        assertThat(survey.results())
                .filteredOn(each -> each.verdict() == Verdict.MOVED || each.verdict() == Verdict.ADDED)
                .hasSizeGreaterThan(20)
                .allMatch(each -> each.anchor().point().horizontalDistanceTo(scene.placeOf(each.id()))
                        < Math.max(each.accuracy(), 0.3));
    }
}
