package io.rangeflow.evaluation.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.rangeflow.evaluation.experiments.RefineExperiment.Outcome;
import io.rangeflow.model.Point;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExperimentsTest {
    @ParameterizedTest
    @EnumSource(names = {"NOISY", "BIASED"})
    void refinementComesWithinFifteenPercentOfBeingToldTheFaultyNode(Malfunction fault) {
        List<Outcome> outcomes = RefineExperiment.outcomes(new Study(2, 60), fault);
        assertThat(Sample.of(outcomes, Outcome::refined).mean())
                .isLessThan(1.15 * Sample.of(outcomes, Outcome::told).mean());
        assertThat(outcomes).filteredOn(Outcome::named).hasSizeGreaterThanOrEqualTo(54);
    }

    @Test
    void refinementNamesNobodyInAHealthyNetwork() {
        assertThat(RefineExperiment.outcomes(new Study(2, 60), Malfunction.HEALTHY))
                .noneMatch(outcome -> outcome.named() || outcome.namedAnother());
    }

    @Test
    void networksHaveThePapersAverageDegree() {
        Sample degrees = Sample.of(
                new Study(1, 100).trials(Malfunction.HEALTHY, Trial.SIGMA),
                trial -> trial.problem()
                                .without(trial.problem().anchors().keySet())
                                .links()
                                .size()
                        * 2
                        / 10.0);
        assertThat(degrees.mean()).isCloseTo(4.3, within(0.05));
    }

    @Test
    void theStackedErrorIsNotTheMeanError() {
        Trial trial = Trial.draw(1, Malfunction.HEALTHY, 0);
        Map<String, Point> shifted = new HashMap<>();
        trial.truth().forEach((node, point) -> shifted.put(node, Point.of(point.x() + 30, point.y())));
        assertThat(trial.healthyMeanError(shifted)).isCloseTo(30, within(1e-9));
        assertThat(trial.healthyStackedError(shifted)).isCloseTo(10, within(1e-9));
        assertThat(trial.stackedError(shifted)).isCloseTo(30 / Math.sqrt(10), within(1e-9));
    }

    @Test
    void oneSeedGivesTheSameTablesAndEveryPlotThatThePageShows(@TempDir Path directory) throws IOException {
        List<String> first = new ArrayList<>();
        List<String> second = new ArrayList<>();
        Experiments.run(directory, 7, 2, first::add);
        Experiments.run(directory, 7, 2, second::add);

        assertThat(first).hasSize(6).isEqualTo(second);
        assertThat(Files.readAllLines(directory.resolve("gap.csv")))
                .hasSize(4)
                .startsWith("loss,g* - f*,a posteriori,a priori");
        List<String> plots = Pattern.compile("\\((\\S+\\.png)\\)")
                .matcher(Files.readString(directory.resolve("results.md")))
                .results()
                .map(match -> match.group(1))
                .toList();
        assertThat(plots).hasSize(9);
        for (String plot : plots) {
            assertThat(ImageIO.read(directory.resolve(plot).toFile()).getWidth())
                    .isEqualTo(640);
        }
    }
}
