package io.rangeflow.cli;

import static org.awaitility.Awaitility.await;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A command that goes on until it is stopped, on a thread of this process. */
final class Running implements AutoCloseable {
    private final StringWriter printed = new StringWriter();
    private final Thread thread;

    Running(String... arguments) {
        PrintWriter out = new PrintWriter(printed, true);
        thread = new Thread(() -> Main.commandLine().setOut(out).setErr(out).execute(arguments));
        thread.start();
    }

    /** The word that follows {@code words} in what it prints. */
    String after(String words) {
        Pattern pattern = Pattern.compile(Pattern.quote(words) + " (\\S+)\\s");
        Matcher found =
                await().atMost(Duration.ofMinutes(2)).until(() -> pattern.matcher(printed.toString()), Matcher::find);
        return found.group(1);
    }

    @Override
    public void close() throws InterruptedException {
        thread.interrupt();
        thread.join(Duration.ofMinutes(1).toMillis());
    }
}
