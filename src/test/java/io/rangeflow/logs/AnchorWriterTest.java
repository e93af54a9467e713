package io.rangeflow.logs;

import static org.assertj.core.api.Assertions.assertThat;

import io.rangeflow.model.Anchor;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnchorWriterTest {
    @TempDir
    Path folder;

    /** The text that the file becomes, having checked that it reads as the same anchors with no options and no warning. */
    private String rewritten(String text, ReadOptions options) throws IOException {
        Path given = Files.writeString(folder.resolve("given.csv"), text);
        List<Anchor> anchors = AnchorFile.read(given, options);
        Path written = folder.resolve("written.csv");
        try (OutputStream out = Files.newOutputStream(written)) {
            AnchorWriter.keepingColumnsOf(given, options)
                    .write(
                            anchors.stream()
                                    .map(anchor -> new AnchorWriter.Entry(anchor, 0.25, null, "confirmed"))
                                    .toList(),
                            out);
        }
        List<String> warnings = new ArrayList<>();
        assertThat(AnchorFile.read(written, ReadOptions.defaults().withWarnings(warnings::add)))
                .isEqualTo(anchors);
        assertThat(warnings).isEmpty();
        return Files.readString(written);
    }

    @Test
    void keepsOtherColumnsAsTextAndWritesMetres() throws IOException {
        String text = rewritten(
                "Name;X (cm);Y (cm);room;rssi;accuracy\n=A1;150;-25,5;\"hall; east\";-71.5;0,01\n",
                ReadOptions.defaults());

        assertThat(text).isEqualTo("""
                anchor,x,y,offset,accuracy,survey,room,rssi,given_accuracy
                "'=A1",1.5,-0.255,0,0.25,confirmed,"hall; east",-71.5,"0,01"
                """);
        assertThat(rewritten(text, ReadOptions.defaults())).isEqualTo(text);
    }

    @Test
    void keepsDegreesHeightsOffsetsAndFleets() throws IOException {
        String text = rewritten(
                "fleet,id,lat,lon,alt,offset\nyard,A,52.52,13.405,34.5,0.1\nyard,B,52.52031,13.40577,36,0\n",
                ReadOptions.defaults());

        assertThat(text).isEqualTo("""
                anchor,latitude,longitude,height,offset,accuracy,vertical_accuracy,survey,fleet
                A,52.52,13.405,34.5,0.1,0.25,,confirmed,yard
                B,52.52031,13.40577,36,0,0.25,,confirmed,yard
                """);
    }

    @Test
    void renamesAColumnThatWouldBeReadAsAPlace() throws IOException {
        String text = rewritten(
                "id,east,north,e2,n2\nA,1,2,3,4\n", ReadOptions.defaults().withColumns("x=e2,y=n2"));

        assertThat(text).startsWith("anchor,x,y,offset,accuracy,survey,given_east,given_north\nA,3,4,");
    }

    @Test
    void aSeparatorAtTheEndOfEachLineAddsNoColumn() throws IOException {
        assertThat(rewritten("id,x,y,\nA,1,2,\n", ReadOptions.defaults()))
                .startsWith("anchor,x,y,offset,accuracy,survey\n");
    }

    @Test
    void aFileWithNoHeaderGetsOne() throws IOException {
        assertThat(rewritten("A,1,2\n", ReadOptions.defaults()))
                .isEqualTo("anchor,x,y,offset,accuracy,survey\nA,1,2,0,0.25,confirmed\n");
    }
}
