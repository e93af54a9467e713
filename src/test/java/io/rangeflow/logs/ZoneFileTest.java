package io.rangeflow.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

import io.rangeflow.events.Zone;
import io.rangeflow.model.Point;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ZoneFileTest {
    private static final String SQUARE = "[[0,0],[4,0],[4,4],[0,4],[0,0]]";
    private static final String IN_LISBON = "[[[-9.1,38.7],[-9.0999,38.7],[-9.0999,38.7001]]]";

    @TempDir
    Path folder;

    private static String feature(String properties, String coordinates) {
        return "{\"type\":\"Feature\",\"properties\":{%s},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":%s}}"
                .formatted(properties.replace('\'', '"'), coordinates);
    }

    private static String collection(String... features) {
        return "{\"type\":\"FeatureCollection\",\"features\":[" + String.join(",\n", features) + "]}";
    }

    private List<Zone> read(String text) throws IOException {
        return ZoneFile.read(Files.writeString(folder.resolve("zones.geojson"), text), ReadOptions.defaults());
    }

    @Test
    void readsHolesHeightsAndFleetsAndWhatItWrites() throws IOException {
        List<Zone> zones = read(collection(
                feature(
                        "'Name':'bay','min_z':'1.5','maxZ':3,'fill':'#f00'",
                        "[" + SQUARE + ",[[1,1,9],[2,1,9],[2,2,9]]]"),
                feature("'name':7,'fleet':'yard','min_z':null", "[" + SQUARE + "]")));

        assertThat(zones)
                .extracting(Zone::key, Zone::minZ, Zone::maxZ, Zone::wgs84)
                .containsExactly(
                        tuple("bay", 1.5, 3.0, false),
                        tuple("yard/7", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, false));
        assertThat(zones.get(0).polygons().get(0).get(1))
                .containsExactly(Point.of(1, 1), Point.of(2, 1), Point.of(2, 2), Point.of(1, 1));
        assertThat(read(zones.get(0).toGeoJson() + "\n" + zones.get(1).toGeoJson()))
                .isEqualTo(zones);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
    void readsWhatWindowsSaves(String encoding) throws IOException {
        String text = (encoding.startsWith("UTF") ? "\ufeff" : "")
                + feature("'name':'Kühlraum Süd'", "[" + SQUARE + "]") + "\r\n";
        Path file = Files.writeString(folder.resolve("zones.json"), text, Charset.forName(encoding));

        assertThat(ZoneFile.read(file, ReadOptions.defaults()))
                .extracting(Zone::name)
                .containsExactly("Kühlraum Süd");
    }

    @ParameterizedTest
    @CsvSource({
        "urn:ogc:def:crs:OGC:1.3:CRS84,true",
        "EPSG:4326,true",
        "urn:ogc:def:crs:EPSG::4326,true",
        "WGS 84,true",
        "urn:ogc:def:crs:EPSG::32629,false",
        "local,false"
    })
    void takesDegreesWhereTheFileSaysSo(String crs, boolean degrees) throws IOException {
        String text = "{\"crs\":{\"type\":\"name\",\"properties\":{\"name\":\"%s\"}},\"features\":[%s]}"
                .formatted(crs, feature("'name':'bay'", "[" + SQUARE + "]"));

        assertThat(read(text).get(0).wgs84()).isEqualTo(degrees);
        assertThat(ZoneFile.read(folder.resolve("zones.geojson"), ReadOptions.defaults(), !degrees)
                        .get(0)
                        .wgs84())
                .isEqualTo(!degrees);
    }

    static Stream<Arguments> broken() {
        String bay = "'name':'bay'";
        String sound = feature(bay, "[" + SQUARE + "]");
        return Stream.of(
                Arguments.of(
                        feature(bay, "[[[0,0],[4,4],[4,0],[0,4]]]"),
                        "zone \"bay\": its edges cross or overlap at 2, 2"),
                Arguments.of(
                        feature(bay, "[[[0,0],[4,4],[0,0]]]"),
                        "zone \"bay\": an outline or a hole needs at least three corners"),
                Arguments.of(feature(bay, "[[[0,0],[1,1],[2,2]]]"), "zone \"bay\": its edges cross or overlap"),
                Arguments.of(
                        feature(bay, "[" + SQUARE + ",[[5,5],[6,5],[6,6]]]"),
                        "zone \"bay\": a hole lies outside its outline at 5, 5"),
                Arguments.of(feature(bay, SQUARE), "zone \"bay\": the coordinates of a Polygon are rings of numbers"),
                Arguments.of(feature(bay, "[]"), "zone \"bay\": it has no outline"),
                Arguments.of(
                        feature(bay, "[[[0,0],[1e999,0],[4,4]]]"),
                        "zone \"bay\": the corner Infinity, 0.0 is no place"),
                Arguments.of(feature(bay, IN_LISBON), "give --zones-crs wgs84"),
                Arguments.of(
                        feature(bay + ",'crs':'WGS84'", "[[[0,0],[4,0],[4,95]]]"),
                        "4, 95 is not a longitude and a latitude"),
                Arguments.of(feature(bay + ",'crs':'feet'", "[" + SQUARE + "]"), "zone \"bay\": the crs \"feet\""),
                Arguments.of(
                        feature(bay + ",'min_z':3,'max_z':3", "[" + SQUARE + "]"),
                        "zone \"bay\": min_z 3.0 is not below max_z 3.0"),
                Arguments.of(
                        feature(bay + ",'max_z':'2,5'", "[" + SQUARE + "]"),
                        "zone \"bay\": max_z \"2,5\" is not a number"),
                Arguments.of(sound.replace("Polygon", "LineString"), "zone \"bay\": its geometry is a \"LineString\""),
                Arguments.of(collection(sound, sound), "zone \"bay\" is there twice"),
                Arguments.of(collection(sound, feature("", "[" + SQUARE + "]")), "feature 2 has no name"),
                Arguments.of(collection(sound, "{\"type\": }"), "it is not JSON at line 2, column 10"),
                Arguments.of(" \n", "it is empty"));
    }

    @ParameterizedTest
    @MethodSource("broken")
    void namesWhatIsBroken(String text, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> read(text))
                .withMessageContainingAll("zones.geojson: ", message);
    }
}
