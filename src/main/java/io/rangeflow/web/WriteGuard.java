package io.rangeflow.web;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.ContentTooLargeResponse;
import io.javalin.http.Context;
import io.javalin.http.ServiceUnavailableResponse;
import io.javalin.http.TooManyRequestsResponse;
import io.javalin.http.UnsupportedMediaTypeResponse;
import io.rangeflow.input.internal.Inlet;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;

/** What every route that writes has in common. Each refusal that needs no body comes before the body is read. */
final class WriteGuard {
    /** With the event streams, well under Jetty's 250 threads. */
    private static final int MOST_AT_ONCE = 64;

    interface Write<T> {
        void handle(Context request, T target) throws IOException;
    }

    private final Access access;
    private final Semaphore places = new Semaphore(MOST_AT_ONCE);

    WriteGuard(Access access) {
        this.access = access;
    }

    /** @param writes empty until Kafka can be written to */
    <T> void run(Context request, Supplier<Optional<T>> writes, Write<T> write) {
        access.requireWriter(request);
        T target = writes.get().orElseThrow(() -> later(request, "the service is starting"));
        if (!places.tryAcquire()) {
            request.header("Retry-After", "1");
            throw new TooManyRequestsResponse(MOST_AT_ONCE + " requests are being stored already; send fewer at once");
        }
        try {
            write.handle(request, target);
        } catch (IllegalArgumentException problem) {
            throw new BadRequestResponse(String.valueOf(problem.getMessage()));
        } catch (IOException problem) {
            throw later(request, String.valueOf(problem.getMessage()));
        } finally {
            places.release();
        }
    }

    static ServiceUnavailableResponse later(Context request, String cause) {
        request.header("Retry-After", "1");
        return new ServiceUnavailableResponse(cause);
    }

    static byte[] body(Context request) throws IOException {
        String encoding = request.header("Content-Encoding");
        if (encoding != null && !encoding.equalsIgnoreCase("identity")) {
            throw new UnsupportedMediaTypeResponse("send the body unpacked, with no Content-Encoding");
        }
        boolean announced = request.req().getContentLengthLong() > Inlet.LARGEST_MESSAGE;
        byte[] body = announced ? new byte[0] : request.req().getInputStream().readNBytes(Inlet.LARGEST_MESSAGE + 1);
        if (announced || body.length > Inlet.LARGEST_MESSAGE) {
            throw new ContentTooLargeResponse("a body may have " + Inlet.LARGEST_MESSAGE + " bytes; send it in parts");
        }
        if (body.length == 0) {
            throw new BadRequestResponse("the body is empty");
        }
        return body;
    }
}
