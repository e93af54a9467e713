package io.rangeflow.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;

/** The answer that every example should get. */
final class Positions {
    private Positions() {}

    static void assertTagAtThreeFour(String json) throws IOException {
        JsonNode position = new ObjectMapper().readTree(json);
        assertThat(position.path("node").asText()).as(json).isEqualTo("tag");
        assertThat(position.path("x").asDouble()).as(json).isCloseTo(3, within(0.05));
        assertThat(position.path("y").asDouble()).as(json).isCloseTo(4, within(0.05));
    }
}
