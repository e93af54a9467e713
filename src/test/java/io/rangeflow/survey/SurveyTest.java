package io.rangeflow.survey;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Point;
import io.rangeflow.model.Range;
import io.rangeflow.model.Times;
import io.rangeflow.survey.SurveyedAnchor.Verdict;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SurveyTest {
    private static SurveyedAnchor result(Survey survey, String id) {
        return survey.results().stream()
                .filter(each -> each.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    private static double error(Scene scene, SurveyedAnchor found) {
        return found.anchor().point().distanceTo(scene.placeOf(found.id()));
    }

    @Test
    void movesAMisplacedAnchorAndLeavesTheOthersExactly() {
        Scene scene = new Scene(1, 3, 2, 5, 5).walk("T", 60);
        List<Anchor> given = scene.misplaced(1);

        Survey survey = scene.survey(given);

        SurveyedAnchor moved = survey.results().get(0);
        assertThat(moved.verdict()).isEqualTo(Verdict.MOVED);
        assertThat(error(scene, moved)).isLessThan(0.2).isLessThan(moved.accuracy());
        assertThat(moved.anchor().point().z()).isEqualTo(5);
        assertThat(moved.note()).startsWith("moved 1.");
        assertThat(survey.anchors().subList(1, 6)).isEqualTo(given.subList(1, 6));
    }

    @Test
    void findsAnAnchorThatIsListedInAnotherRoom() {
        Scene scene = Scene.plane(2, 3, 2).walk("T", 60);
        List<Anchor> given = scene.shuffled();
        given.set(0, Scene.shifted(given.get(0), 40, -25, 0));

        assertThat(scene.survey(given).results())
                .allSatisfy(each -> assertThat(error(scene, each)).isLessThan(0.15));
    }

    @Test
    void givesSwappedAnchorsEachOthersListedPlaces() {
        Scene scene = new Scene(3, 3, 2, 0.5, 6).walk("T", 60);
        List<Anchor> given = scene.swapped();

        Survey survey = scene.survey(given);

        assertThat(survey.anchors()).containsExactlyInAnyOrderElementsOf(scene.truth);
        assertThat(survey.results().get(0).verdict()).isEqualTo(Verdict.SWAPPED);
        assertThat(survey.results().get(0).note())
                .contains("where " + given.get(1).id() + " was listed");
    }

    @Test
    void addsAnAnchorThatTheFileLacksAndNoticesThatItReplacedAnother() {
        Scene scene = Scene.plane(4, 3, 2).walk("T", 60);
        List<Anchor> given = new ArrayList<>(scene.truth.subList(1, 6));
        given.add(new Anchor(Range.DEFAULT_FLEET, "old", scene.placeOf("A1"), 0, null));

        Survey survey = scene.survey(given);

        assertThat(result(survey, "A1").verdict()).isEqualTo(Verdict.ADDED);
        assertThat(error(scene, result(survey, "A1"))).isLessThan(0.15);
        assertThat(result(survey, "old").anchor()).isEqualTo(given.get(5));
        assertThat(result(survey, "old").note()).contains("no range names it");
        assertThat(survey.notes(Range.DEFAULT_FLEET))
                .anyMatch(note -> note.startsWith("A1 stands where old is listed"));
    }

    @Test
    void recoversTheShapeOfARoughFile() {
        Scene scene = Scene.plane(5, 3, 2).walk("T", 60);

        Survey survey = scene.survey(scene.rough(0.7));

        assertSameShape(scene, survey, 0.15);
        assertThat(survey.notes(Range.DEFAULT_FLEET)).anyMatch(note -> note.contains("all rough"));
    }

    private static void assertSameShape(Scene scene, Survey survey, double tolerance) {
        assertThat(survey.anchors()).hasSameSizeAs(scene.truth);
        for (Anchor one : survey.anchors()) {
            for (Anchor other : survey.anchors()) {
                assertThat(one.point().distanceTo(other.point()))
                        .isCloseTo(scene.placeOf(one.id()).distanceTo(scene.placeOf(other.id())), within(tolerance));
            }
        }
    }

    @Test
    void placesAMeshInTheFrameThatThreeAnchorsFix() {
        Scene scene = Scene.plane(6, 4, 3).mesh();

        Survey survey = Survey.of(
                scene.ranges.iterator(), List.of(), SurveyOptions.defaults().withFrame("A2", "A10", "A4"));

        assertSameShape(scene, survey, 0.15);
        assertThat(result(survey, "A2").anchor().point()).isEqualTo(Point.of(0, 0));
        assertThat(result(survey, "A10").anchor().point().x()).isPositive();
        assertThat(result(survey, "A10").anchor().point().y()).isZero();
        assertThat(result(survey, "A4").anchor().point().y()).isPositive();
        assertThat(survey.notes(Range.DEFAULT_FLEET).get(0)).startsWith("The frame has A2 at the origin and A10 on");
    }

    @Test
    void placesAMeshInSpaceWhenNoPlaneFits() {
        Scene scene = new Scene(7, 3, 3, 0.5, 12);
        scene.reach = 40;

        Survey survey = scene.mesh().survey(List.of());

        assertSameShape(scene, survey, 0.3);
        assertThat(survey.anchors()).allMatch(anchor -> anchor.point().dimensions() == 3);
    }

    @Test
    void usesMeasuredHeights() {
        Scene scene = new Scene(8, 3, 2, 1, 6).mesh();
        Map<String, Double> heights = new HashMap<>();
        scene.truth.forEach(anchor -> heights.put(anchor.id(), anchor.point().z()));

        Survey survey = Survey.of(
                scene.ranges.iterator(), List.of(), SurveyOptions.defaults().withHeights(heights));

        assertSameShape(scene, survey, 0.2);
        assertThat(survey.anchors()).allMatch(anchor -> anchor.point().z().equals(heights.get(anchor.id())));
    }

    @Test
    void threeKnownAnchorsPlaceAMeshAndTwoLeaveAMirrorImage() {
        Scene scene = Scene.plane(9, 3, 3).mesh();
        List<Anchor> known = List.of(scene.truth.get(0), scene.truth.get(2), scene.truth.get(7));

        assertThat(scene.survey(known).results())
                .hasSize(9)
                .allSatisfy(each -> assertThat(error(scene, each)).isLessThan(0.2));
        assertThat(result(scene.survey(known.subList(0, 2)), "A8").note())
                .startsWith("left out: its ranges fit a mirror image");
    }

    @Test
    void leavesOutAnAnchorThatAStraightWalkCannotTellFromItsMirrorImage() {
        Scene scene = Scene.plane(10, 3, 2).pace("T", 40);

        Survey survey = scene.survey(scene.truth.subList(0, 5));

        assertThat(survey.anchors()).isEqualTo(scene.truth.subList(0, 5));
        assertThat(result(survey, "A6").note()).contains("walk off the straight line");
    }

    @Test
    void oneStillTagChangesNothingHoweverLongItStands() {
        Scene scene = Scene.plane(11, 3, 2).stand("T", 600);
        List<Anchor> given = scene.misplaced(1);

        Survey survey = scene.survey(given);

        assertThat(survey.anchors()).isEqualTo(given);
        assertThat(survey.results())
                .allMatch(each -> each.verdict() == Verdict.UNDETERMINED && each.accuracy() == null);
    }

    @Test
    void keepsHeightsThatAMeshUnderALevelCeilingCannotTell() {
        Scene scene = new Scene(12, 3, 3, 4, 4).mesh();
        List<Anchor> given = scene.shuffled();
        given.set(0, Scene.shifted(given.get(0), 0, 0, 0.4));

        Survey survey = scene.survey(given);

        assertThat(survey.anchors()).isEqualTo(given);
        assertThat(survey.results()).allMatch(each -> each.accuracy() != null && each.verticalAccuracy() == null);
        assertThat(survey.notes(Range.DEFAULT_FLEET))
                .anyMatch(note -> note.startsWith("The ranges cannot tell the heights"));
    }

    @Test
    void tellsAnOffsetFromAWrongPlaceAndFindsNoMoreTheSecondTime() {
        Scene scene = Scene.plane(13, 3, 2);
        scene.offsets.put("A2", 0.6);

        Survey survey = scene.walk("T", 90).survey(scene.truth);

        assertThat(survey.results()).allMatch(each -> each.verdict() == Verdict.CONFIRMED);
        assertThat(result(survey, "A2").anchor().offset()).isCloseTo(0.6, within(0.1));
        assertThat(scene.survey(survey.anchors()).anchors()).isEqualTo(survey.anchors());
    }

    @Test
    void movesEveryAnchorOfAFileThatWasGuessedByEye() {
        Scene scene = Scene.plane(21, 3, 2).walk("T", 60);

        assertSameShape(scene, scene.survey(scene.rough(2.5)), 0.2);
    }

    @Test
    void changesNothingWhereTheRangesAreTooCoarse() {
        Scene scene = Scene.plane(22, 3, 2);
        scene.noise = 2;
        List<Anchor> given = scene.rough(1);

        Survey survey = scene.walk("T", 40).survey(given);

        assertThat(survey.anchors()).isEqualTo(given);
        assertThat(survey.results()).allMatch(each -> each.note().contains("scatter too much"));
    }

    @Test
    void blamesAScaleErrorOnTheRanges() {
        Scene scene = Scene.plane(14, 3, 2);
        scene.scale = 1.06;

        Survey survey = scene.walk("T", 60).survey(scene.truth);

        assertThat(survey.anchors()).isEqualTo(scene.truth);
        assertThat(survey.notes(Range.DEFAULT_FLEET))
                .anyMatch(note -> note.matches("Ranges read 1\\.0(5[5-9]|6[0-5]) times.*"));
    }

    @Test
    void allowsForTheHeightOfAnchorsThatAreListedInAPlane() {
        Scene scene = new Scene(15, 3, 2, 5, 5).walk("T", 60);
        List<Anchor> flat = scene.truth.stream()
                .map(anchor -> Anchor.of(
                        anchor.id(), anchor.point().x(), anchor.point().y()))
                .toList();

        assertThat(scene.survey(flat).anchors()).isEqualTo(flat);
    }

    @Test
    void keepsAnAnchorThatWasMovedHalfwayThroughTheLog() {
        Scene scene = Scene.plane(16, 3, 2).walk("T", 60);
        List<Anchor> given = List.copyOf(scene.truth);
        scene.truth.set(1, Scene.shifted(given.get(1), 2, -2, 0));
        int before = scene.ranges.size();
        scene.walk("U", 60);
        for (int k = before; k < scene.ranges.size(); k++) {
            Range range = scene.ranges.get(k);
            scene.ranges.set(k, Range.of(60 + Times.seconds(range.time()), "U", range.peer(), range.distance()));
        }

        Survey survey = scene.survey(given);

        assertThat(survey.anchors()).isEqualTo(given);
        assertThat(result(survey, "A2").note()).contains("moved during the log");
    }

    @Test
    void warnsThatASquareCannotShowASwapAcrossIt() {
        Scene scene = Scene.plane(17, 2, 2);
        for (int k = 0; k < 4; k++) {
            int row = k / 2;
            scene.truth.set(k, Anchor.of("A" + (k + 1), 12 * (k % 2), 12 * row));
        }

        assertThat(scene.walk("T", 40).survey(scene.truth).notes(Range.DEFAULT_FLEET))
                .anyMatch(note -> note.startsWith("The site is symmetric"));
    }

    @Test
    void keepsAFileWhoseUnitIsNotThatOfTheRanges() {
        Scene scene = Scene.plane(18, 3, 2);
        scene.scale = 100;

        Survey survey = scene.mesh().survey(scene.truth);

        assertThat(survey.anchors()).isEqualTo(scene.truth);
        assertThat(survey.results()).allMatch(each -> each.note().contains("check the units"));
    }

    @Test
    void theOrderOfTheRangesAndTheirColumnsDoNotMatter() {
        Scene scene = Scene.plane(19, 3, 2).walk("T", 40);
        List<Range> turned = new ArrayList<>();
        scene.ranges.forEach(r -> turned.add(new Range(r.fleet(), r.time(), r.peer(), r.node(), r.distance(), 0)));
        Collections.shuffle(turned, new Random(1));
        turned.add(Range.of(1, "A1", "T", Double.NaN));

        Survey survey = Survey.of(turned.iterator(), scene.truth.subList(1, 6), SurveyOptions.defaults());

        assertThat(survey.results())
                .hasSize(6)
                .allSatisfy(each -> assertThat(error(scene, each)).isLessThan(0.2));
    }

    @Test
    void refusesWhatContradictsItself() {
        Scene scene = Scene.plane(20, 3, 1);
        scene.truth.set(1, Scene.at(scene.truth.get(1), Point.of(12, 0)));
        scene.truth.replaceAll(
                anchor -> Scene.at(anchor, Point.of(anchor.point().x(), 0)));
        scene.reach = 40;
        scene.noise = 0;
        scene.mesh();
        SurveyOptions none = SurveyOptions.defaults();
        Anchor first = scene.truth.get(0);

        assertRefused(scene, List.of(), none.withFrame("A1", "A2", "A3"), "lie in one line");
        assertRefused(scene, List.of(), none.withFrame("A1", "A2", "B3"), "no range names the frame's anchor B3");
        assertRefused(scene, scene.truth, none.withFrame("A1", "A2", "A3"), "the given anchors fix the frame");
        assertRefused(scene, scene.truth, none.withTags(List.of("A1")), "anchor A1 is named as a tag too");
        assertRefused(scene, List.of(first, first), none, "anchor A1 is given twice");
    }

    private static void assertRefused(Scene scene, List<Anchor> given, SurveyOptions options, String cause) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Survey.of(scene.ranges.iterator(), given, options))
                .withMessageContaining(cause);
    }
}
