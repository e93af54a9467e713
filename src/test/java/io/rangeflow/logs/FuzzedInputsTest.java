package io.rangeflow.logs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThatCode;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inputs on which {@link ReadersFuzzer} once found a reader failing, cut down to what matters. */
class FuzzedInputsTest {
    @ParameterizedTest
    @ValueSource(strings = {"r||pkmhmms\ntime,node,peer,range\n"})
    void isRefusedOrReadSoundly(String input) {
        assertThatCode(() -> ReadersFuzzer.fuzzerTestOneInput(input.getBytes(ISO_8859_1)))
                .doesNotThrowAnyException();
    }
}
