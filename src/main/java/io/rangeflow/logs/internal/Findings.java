package io.rangeflow.logs.internal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** The warnings and skipped rows of one reading. They are held until it is under way, so a refusal stays one line. */
public final class Findings {
    private static final int MOST_ROWS_SHOWN = 10;
    private static final int MOST_WARNINGS = 100;

    private final boolean strict;
    private final Consumer<String> listener;
    private final Set<String> given = new HashSet<>();
    private final List<String> held = new ArrayList<>();
    private boolean released;
    private long skipped;

    public Findings(boolean strict, Consumer<String> listener) {
        this.strict = strict;
        this.listener = listener;
    }

    /** Each {@code message} is given once, for the first place where it applies. */
    public void warn(String place, String message) {
        if (given.size() < MOST_WARNINGS && given.add(message)) {
            tell(place + ": " + message);
        }
    }

    public void skip(String file, long line, String cause) {
        if (strict) {
            throw new BadFileException(file, line, cause);
        }
        if (++skipped <= MOST_ROWS_SHOWN) {
            tell(file + ":" + line + ": skipped: " + cause);
        }
    }

    public long skipped() {
        return skipped;
    }

    public void release() {
        released = true;
        held.forEach(listener);
        held.clear();
    }

    private void tell(String message) {
        if (released) {
            listener.accept(message);
        } else {
            held.add(message);
        }
    }
}
