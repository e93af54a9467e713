package io.rangeflow.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import io.rangeflow.model.Anchor;
import io.rangeflow.model.Geodetic;
import io.rangeflow.model.Point;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AnchorFileTest extends Reading {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "anchor,x,y,z\nA1,-1.5,2,3",
                "A1,-1.5,2,3",
                "Height (cm);Name;Y [mm];X [m]\n300;A1;2000;\u22121,5",
                "# id x y z\nA1 -1.5 2 3 # by the door",
                "{\"anchors\": [{\"id\": \"A1\", \"position\": {\"x\": -1.5, \"y\": 2, \"z\": 3}}]}"
            })
    void readsTheSameAnchorFromEachForm(String text) throws IOException {
        assertThat(anchors(text)).containsExactly(Anchor.of("A1", -1.5, 2, 3));
        assertThat(warnings).isEmpty();
    }

    @Test
    void readsOffsetsAndFleetsAndTakesEmptyHeightsForAPlane() throws IOException {
        assertThat(anchors("anchor,x,y,z,offset,fleet\nA1,1,2,,0.3,hall\nA1,4,5,,,"))
                .containsExactly(new Anchor("hall", "A1", Point.of(1, 2), 0.3, null), Anchor.of("A1", 4, 5));
    }

    /** At 45 degrees north, a degree of latitude is 111,132 m and one of longitude 78,847 m. */
    @Test
    void placesLatitudeAndLongitudeInAFrameAtTheFirstAnchor() throws IOException {
        List<Anchor> read = anchors("id,lat,lon,alt\nA1,45,7,2\nA2,45.001,7.001,5");
        Anchor second = read.get(1);
        Geodetic back = second.frame().toGeodetic(second.point());

        assertThat(read.get(0).point().distanceTo(Point.of(0, 0, 2))).isLessThan(1e-6);
        assertThat(second.point().distanceTo(Point.of(78.847, 111.132, 5))).isLessThan(0.005);
        assertThat(back.latitude()).isCloseTo(45.001, within(1e-10));
        assertThat(back.longitude()).isCloseTo(7.001, within(1e-10));
    }

    @Test
    void columnsCanRelabelDegreesGivenAsXAndY() throws IOException {
        options = options.withColumns("lon=x,lat=y");

        assertThat(anchors("anchor,x,y\nA1,7,45\nA2,7.001,45").get(1).point().distanceTo(Point.of(78.847, 0)))
                .isLessThan(0.005);
    }

    @Test
    void warnsOfAHeightUnderAnUnknownName() throws IOException {
        assertThat(anchors("anchor,x,y,hoehe\nA1,1,2,3")).containsExactly(Anchor.of("A1", 1, 2));
        assertThat(warnings).singleElement().asString().contains("--anchor-columns z=hoehe");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            anchor,x,y/A1,0,0/A2,1,1/A1,2,2   | anchors.csv:4: anchor "A1" is listed twice, here and on line 2
            anchor,x,y/A1,0,0/A2,one,1        | anchors.csv:3: x "one" is not a number
            anchor,x,y,z/A1,0,0,1/A2,1,1,     | only one has a height
            anchor,lat,lon/A1,139.7,35.7      | latitude and longitude swapped
            anchor,x,y                        | holds no anchors
            anchor,x/A1,0                     | has no y column
            1,0,0/2,5,0                       | --anchor-columns anchor,x,y,z
            """)
    void refusesRatherThanLeaveAnAnchorOut(String lines, String message) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> anchors(lines.replace('/', '\n')))
                .withMessageContaining(message);
    }

    private List<Anchor> anchors(String text) throws IOException {
        return AnchorFile.read(file("anchors.csv", text), listening());
    }
}
