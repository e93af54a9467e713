package io.rangeflow.web;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The pages, styles and scripts in the jar. */
final class Assets {
    private static final Pattern NAME = Pattern.compile("[a-z-]{1,40}\\.(html|css|js|svg)");
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

    private Assets() {}

    /** Null if there is no such asset. Any text is safe to ask for. */
    static @Nullable String find(String name) {
        try (InputStream in =
                NAME.matcher(name).matches() ? Assets.class.getResourceAsStream("assets/" + name) : null) {
            return in == null ? null : new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    static String text(String name) {
        String text = find(name);
        if (text == null) {
            throw new IllegalStateException("the jar lacks " + name);
        }
        return text;
    }

    /** A page, with the map and its side panel, which both pages share, put in. */
    static String page(String name) {
        return text(name).replace("{{stage}}", text("stage.html"));
    }

    static String type(String name) {
        return TYPES.get(name.substring(name.lastIndexOf('.') + 1)) + "; charset=utf-8";
    }
}
