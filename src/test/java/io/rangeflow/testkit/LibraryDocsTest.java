package io.rangeflow.testkit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** {@code .ci/library-check} runs the example project. This makes sure that the docs show the same code. */
class LibraryDocsTest {
    private static final Pattern BLOCK = Pattern.compile("```(?:java|xml)\\R(.*?)```", Pattern.DOTALL);

    @Test
    void everyExampleInTheDocsIsInTheExampleProject() throws IOException {
        StringBuilder project = new StringBuilder(Files.readString(Path.of("examples/library/pom.xml")));
        try (Stream<Path> files = Files.walk(Path.of("examples/library/src"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                project.append(Files.readString(file));
            }
        }
        List<String> examples = BLOCK.matcher(Files.readString(Path.of("docs/library.md")))
                .results()
                .map(block -> squeeze(block.group(1)))
                .toList();

        assertThat(examples).isNotEmpty().allMatch(squeeze(project.toString())::contains);
    }

    private static String squeeze(String code) {
        return code.replaceAll("\\s+", "");
    }
}
