package io.rangeflow.service.internal;

import io.rangeflow.streams.internal.runtime.Causes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps passwords, tokens and keys out of messages. */
final class Secrets {
    private static final Pattern SECRET_KEY =
            Pattern.compile("password|secret|token$|^webhook$|jaas\\.config|user\\.info|keystore\\.key$");

    /** The parts of a value that a parser may quote by themselves: a login's options, and what follows a colon. */
    private static final Pattern PART = Pattern.compile("=\\s*\"([^\"]+)\"|:(.+)$");

    private static final Pattern URL_LOGIN = Pattern.compile("://[^/@\\s]+@");

    private Secrets() {}

    /** The messages of the exception and of its deepest cause. */
    static String describe(Throwable problem, Map<String, String> settings) {
        Throwable root = Causes.root(problem);
        for (StackTraceElement frame : root.getStackTrace()) {
            // That parser quotes whichever word it stops at, which may be part of a password.
            if (frame.getClassName().endsWith(".JaasConfig")) {
                return "sasl.jaas.config is not of the form: LOGIN_MODULE required username=\"...\" password=\"...\";";
            }
        }
        String outer = text(problem);
        return hide(outer.contains(text(root)) ? outer : outer + ": " + text(root), settings);
    }

    private static String text(Throwable problem) {
        return problem.getMessage() == null ? problem.toString() : problem.getMessage();
    }

    private static String hide(String message, Map<String, String> settings) {
        List<String> secrets = new ArrayList<>();
        settings.forEach((key, value) -> {
            if (SECRET_KEY.matcher(key).find() && !value.isBlank()) {
                secrets.add(value);
                for (Matcher part = PART.matcher(value); part.find(); ) {
                    secrets.add(part.group(part.group(1) == null ? 2 : 1));
                }
            }
        });
        String hidden = URL_LOGIN.matcher(message).replaceAll("://[hidden]@");
        for (String secret : secrets) {
            // Whole words only: blanking a short password inside other words would give it away.
            hidden = hidden.replaceAll("(?<!\\w)" + Pattern.quote(secret) + "(?!\\w)", "[hidden]");
        }
        return hidden;
    }
}
