package io.rangeflow.events.internal;

import java.nio.ByteBuffer;

/** The frame of the ledger's entries. A key starts with a letter for its kind, and a value with a format version. */
final class Entries {
    static final char FLEET = 'F';
    static final char NODE = 'N';
    static final char PAIR = 'P';
    static final char ANCHOR = 'A';

    private static final byte VERSION = 1;

    private Entries() {}

    /** A value with room for exactly this many more bytes. */
    static ByteBuffer create(int bytes) {
        return ByteBuffer.allocate(1 + bytes).put(VERSION);
    }

    /** The bytes of a value that {@link #create} began, and that is now full. */
    @SuppressWarnings("ByteBufferBackingArray") // it was allocated here
    static byte[] finish(ByteBuffer value) {
        return value.array();
    }

    static ByteBuffer open(byte[] value) {
        ByteBuffer in = ByteBuffer.wrap(value);
        byte version = in.get();
        if (version != VERSION) {
            throw new IllegalStateException(
                    "the stored state of events has format " + version + ", and this release reads " + VERSION
                            + "; run the release that wrote it, or start afresh under a new application.id");
        }
        return in;
    }

    static int size(String text) {
        return Short.BYTES + Character.BYTES * text.length();
    }

    static void write(String text, ByteBuffer out) {
        out.putShort((short) text.length());
        for (int i = 0; i < text.length(); i++) {
            out.putChar(text.charAt(i));
        }
    }

    static String readText(ByteBuffer in) {
        char[] text = new char[in.getShort()];
        for (int i = 0; i < text.length; i++) {
            text[i] = in.getChar();
        }
        return new String(text);
    }
}
