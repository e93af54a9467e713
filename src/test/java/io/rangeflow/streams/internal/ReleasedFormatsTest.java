package io.rangeflow.streams.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import io.rangeflow.model.Position;
import io.rangeflow.model.Times;
import io.rangeflow.simulation.Simulation;
import io.rangeflow.streams.internal.messages.MessageSerde;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a release has written must stay readable. Add to {@code released/}; never change what is there. */
class ReleasedFormatsTest {
    private static final Path RELEASED = Path.of("src/test/resources/released");

    @ParameterizedTest
    @ValueSource(strings = {"1", "2"})
    void carriesOnFromTheStateOfEachVersion(String version) throws IOException {
        TrackingRig rig = withSampleStore(version);
        assertThat(sample(version, "store").stream().map(line -> (char) decode(line[1])[0]))
                .contains('A', 'F', 'G', 'H', 'J', 'L', 'N', 'R');
        rig.restart();
        sample(version, "topic").forEach(line -> rig.send(MessageSerde.decode(decode(line[1]))));

        assertThat(rig.rejects).isEmpty();
        // Three windows were still open in the store.
        assertThat(rig.positions)
                .hasSize((3 + StateSample.WINDOWS - StateSample.FIRST_UNREAD) * StateSample.NODES.size());
        for (Position position : rig.positions) {
            var truth = StateSample.truth(position.node(), Times.seconds(position.time()));
            assertThat(position.fix().point().distanceTo(truth)).isLessThan(0.1);
            assertThat(position.fix().velocity().x()).isBetween(0.7, 1.3);
        }
    }

    @Test
    void carriesOnWithAConvoyThatHasEveryKindOfMeasurement() throws IOException {
        TrackingRig rig = withSampleStore("2", "convoy-store");
        assertThat(sample("2", "convoy-store").stream().map(line -> (char) decode(line[1])[0]))
                .contains('X', 'R', 'N');
        rig.restart();
        sample("2", "convoy-topic").forEach(line -> rig.send(MessageSerde.decode(decode(line[1]))));

        Simulation convoy = new Simulation(StateSample.CONVOY);
        assertThat(rig.rejects).isEmpty();
        assertThat(rig.positions)
                .anyMatch(position -> position.time() < StateSample.CONVOY_STORED)
                .hasSizeGreaterThan(15)
                .allSatisfy(position -> {
                    assertThat(position.fix().point().distanceTo(convoy.truth(position.node(), position.time())))
                            .isLessThan(0.5);
                    assertThat(position.fix().heading())
                            .isCloseTo(convoy.heading(position.node(), position.time()), within(0.2));
                });
    }

    @ParameterizedTest
    @ValueSource(strings = {"measurement.avsc", "event.avsc"})
    void keepsTheLaterSchemasCompatibleInBothDirections(String file) throws IOException {
        assertCompatible("2", file);
    }

    @Test
    void refusesTheStateOfALaterVersion() throws IOException {
        TrackingRig rig = withSampleStore("1"); // Avro writes 2 as the byte 4.
        rig.store.put(Bytes.wrap(new byte[] {'L'}), new byte[] {4, 4});
        assertThatIllegalStateException().isThrownBy(rig::restart).withMessageContaining("has format 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"range.avsc", "anchor.avsc", "position.avsc", "reject.avsc"})
    void keepsEachSchemaCompatibleWithTheReleasedOneInBothDirections(String file) throws IOException {
        assertCompatible("1", file);
    }

    private static void assertCompatible(String version, String file) throws IOException {
        Schema released = new Schema.Parser()
                .parse(RELEASED.resolve(version).resolve(file).toFile());
        Schema current = new Schema.Parser().parse(Path.of("schemas", file).toFile());
        assertThat(clashes(current, released)).isEmpty();
        assertThat(clashes(released, current)).isEmpty();
        assertDocumented(current);
    }

    private static List<SchemaCompatibility.Incompatibility> clashes(Schema reader, Schema writer) {
        return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
                .getResult()
                .getIncompatibilities();
    }

    private static void assertDocumented(Schema schema) {
        switch (schema.getType()) {
            case UNION -> schema.getTypes().forEach(ReleasedFormatsTest::assertDocumented);
            case ARRAY -> assertDocumented(schema.getElementType());
            case RECORD ->
                schema.getFields().forEach(field -> {
                    assertThat(field.doc()).as(field.name()).isNotBlank();
                    assertThat(field.hasDefaultValue() || !field.schema().isNullable())
                            .as("%s has a default", field.name())
                            .isTrue();
                    assertDocumented(field.schema());
                });
            default -> {}
        }
    }

    private static TrackingRig withSampleStore(String version) throws IOException {
        return withSampleStore(version, "store");
    }

    private static TrackingRig withSampleStore(String version, String kind) throws IOException {
        TrackingRig rig = new TrackingRig(StateSample.SHARDS);
        sample(version, kind).forEach(line -> rig.store.put(Bytes.wrap(decode(line[1])), decode(line[2])));
        return rig;
    }

    private static List<String[]> sample(String version, String kind) throws IOException {
        return Files.readAllLines(RELEASED.resolve(version).resolve("state.txt")).stream()
                .map(line -> line.split(" ", -1))
                .filter(line -> line[0].equals(kind))
                .toList();
    }

    private static byte[] decode(String text) {
        return Base64.getDecoder().decode(text);
    }
}
