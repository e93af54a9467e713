package io.rangeflow.tracking.internal;

final class T {
    private T() {}

    static double of(String name, double value) {
        String text = System.getProperty(name);
        return text == null ? value : Double.parseDouble(text);
    }
}
