package io.rangeflow.tracking.internal;

import java.util.Arrays;

/** A list of terms that keeps its elements when it is cleared. */
final class Terms {
    private Term[] terms = new Term[0];
    private int size;

    int size() {
        return size;
    }

    Term get(int index) {
        return terms[index];
    }

    void clear() {
        size = 0;
    }

    void removeLast() {
        size--;
    }

    /** A term at the end of the list, for the caller to fill. */
    Term add(int source) {
        if (size == terms.length) {
            terms = Arrays.copyOf(terms, Math.max(16, 2 * size));
            for (int k = size; k < terms.length; k++) {
                terms[k] = new Term();
            }
        }
        terms[size].source = source;
        return terms[size++];
    }
}
