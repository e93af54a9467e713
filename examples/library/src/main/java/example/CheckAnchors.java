package example;

import io.rangeflow.logs.AnchorFile;
import io.rangeflow.logs.RangeLog;
import io.rangeflow.logs.ReadOptions;
import io.rangeflow.model.Anchor;
import io.rangeflow.survey.Survey;
import io.rangeflow.survey.SurveyOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Checks an anchors file against a log, and returns the anchors to use. */
public final class CheckAnchors {
    private CheckAnchors() {}

    static List<Anchor> survey(Path anchors, Path walk) throws IOException {
        List<Anchor> given = AnchorFile.read(anchors, ReadOptions.defaults());
        try (RangeLog log =
                RangeLog.open(List.of(walk), given, ReadOptions.defaults().forSurvey())) {
            Survey survey = Survey.of(log, given, SurveyOptions.defaults());
            survey.results().forEach(found -> System.out.println(found.id() + ": " + found.note()));
            return survey.anchors();
        }
    }
}
