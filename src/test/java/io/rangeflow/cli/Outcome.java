package io.rangeflow.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.stream.Stream;

/** What a command, run in this process, printed and returned. */
record Outcome(int exit, String out, String err) {
    static Outcome of(Object... arguments) {
        return piping(new byte[0], arguments);
    }

    static Outcome piping(byte[] input, Object... arguments) {
        InputStream realIn = System.in;
        PrintStream realOut = System.out;
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        StringWriter err = new StringWriter();
        try {
            System.setIn(new ByteArrayInputStream(input));
            System.setOut(new PrintStream(out, true, UTF_8));
            int exit = Main.commandLine()
                    .setErr(new PrintWriter(err))
                    .execute(Stream.of(arguments).map(String::valueOf).toArray(String[]::new));
            return new Outcome(exit, out.toString(UTF_8), err.toString());
        } finally {
            System.setIn(realIn);
            System.setOut(realOut);
        }
    }
}
