package io.rangeflow.embedded;

/** An error answer of the registry. Confluent's codes are the HTTP status, often with two more digits. */
final class Refusal extends RuntimeException {
    static final int NO_SUCH_PATH = 404;
    static final int NO_SUCH_SUBJECT = 40401;
    static final int NO_SUCH_VERSION = 40402;
    static final int NO_SUCH_SCHEMA = 40403;
    static final int INCOMPATIBLE = 409;
    static final int INVALID_SCHEMA = 42201;
    static final int INVALID_VERSION = 42202;
    static final int INVALID_COMPATIBILITY = 42203;
    static final int STORE_FAILED = 50001;

    private static final long serialVersionUID = 1;

    private final int code;

    Refusal(int code, String message) {
        super(message);
        this.code = code;
    }

    int code() {
        return code;
    }

    int status() {
        return code < 1000 ? code : code / 100;
    }
}
