package io.rangeflow.logs.internal.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A column's heading, taken apart.
 *
 * @param name as written
 * @param key in lower case without its unit and punctuation: {@code Tag ID} and {@code field.tag_id} give {@code tagid}
 * @param lastKey the key of what follows the last dot
 * @param unit in lower case, from {@code range (mm)}, {@code range_mm} or {@code rangeMm}; empty if there is none
 */
public record Column(String name, String key, String lastKey, String unit) {
    private static final Pattern BRACKETS = Pattern.compile("[(\\[]\\s*(?:in )?(\\D[^()\\[\\]]{0,30})[)\\]]\\s*$");
    private static final Pattern WORD_BREAK = Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
    private static final List<String> GLUED_UNITS = List.of("mm", "cm", "ms", "us", "ns");

    /** No heading is longer; this bounds the work on a line that is not one. */
    private static final int LONGEST_NAME = 200;

    public static Column of(String name) {
        String text =
                Normalizer.normalize(name.substring(0, Math.min(name.length(), LONGEST_NAME)), Normalizer.Form.NFKC);
        String unit = "";
        Matcher brackets = BRACKETS.matcher(text);
        if (brackets.find()) {
            unit = brackets.group(1).strip().toLowerCase(Locale.ROOT);
            text = text.substring(0, brackets.start());
        }
        List<String> words = words(text);
        List<String> lastWords = words(text.substring(text.lastIndexOf('.') + 1));
        if (words.size() > 1 && words.get(0).equals("field")) {
            words.remove(0);
        }
        if (unit.isEmpty() && !words.isEmpty()) {
            unit = takeUnit(words);
            takeUnit(lastWords);
        }
        return new Column(name, String.join("", words), String.join("", lastWords), unit);
    }

    public static Column unnamed() {
        return new Column("", "", "", "");
    }

    Column withUnit(String stated) {
        return new Column(name, key, lastKey, stated);
    }

    static boolean isUnit(String word) {
        ClockUnit clock = ClockUnit.named(word);
        return LengthUnit.named(word) != null
                || (clock != null && clock.isDecimal())
                || List.of("rad", "radians", "deg", "degrees", "\u00b0").contains(word);
    }

    /** Removes a unit from the end of the words, and returns it. A bare {@code millis} is a clock in that unit. */
    private static String takeUnit(List<String> words) {
        if (words.isEmpty()) {
            return "";
        }
        String last = words.get(words.size() - 1);
        if (isUnit(last)) {
            words.remove(words.size() - 1);
            if (words.size() > 1 && words.get(words.size() - 1).equals("in")) {
                words.remove(words.size() - 1);
            }
            if (words.isEmpty()) {
                words.add(last.length() == 1 ? last : ClockUnit.named(last) != null ? "clock" : "length");
            }
            return last;
        }
        for (String unit : GLUED_UNITS) {
            String stem = last.substring(0, Math.max(last.length() - unit.length(), 0));
            if (last.endsWith(unit) && stem.length() > 2 && Field.named(stem) != null) {
                words.set(words.size() - 1, stem);
                return unit;
            }
        }
        return "";
    }

    private static List<String> words(String text) {
        List<String> words = new ArrayList<>();
        for (String word : WORD_BREAK.split(text, -1)) {
            if (!word.isEmpty()) {
                words.add(word.toLowerCase(Locale.ROOT));
            }
        }
        return words;
    }
}
