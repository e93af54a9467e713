package io.rangeflow.output.internal;

import io.rangeflow.events.Event;
import io.rangeflow.logs.internal.Quote;
import io.rangeflow.logs.internal.output.EventWriter;
import io.rangeflow.streams.internal.runtime.Causes;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Posts each event as JSON to one address. It follows no redirect, so it reaches no other. */
final class Webhook implements Receiver<Event> {
    private static final Duration PATIENCE = Duration.ofSeconds(10);

    /** The statuses that are about this one body. Any other may pass, or be mended at the receiver. */
    private static final Set<Integer> REFUSALS = Set.of(400, 413, 422);

    /** What a receiver that goes by the idempotency key says of an event that it has already. */
    private static final int CONFLICT = 409;

    private final URI address;
    private final @Nullable String token;
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .connectTimeout(PATIENCE)
            .build();

    /** No message repeats the address, since the path of a webhook is often its secret. */
    Webhook(String url, @Nullable String token) {
        address = parse(url.strip());
        this.token = token;
        if (token != null && !token.matches("[!-~]+")) {
            throw new IllegalArgumentException("--webhook-token may hold only printable ASCII, with no spaces");
        }
    }

    @Override
    public String name() {
        return "the webhook at " + address.getHost() + (address.getPort() < 0 ? "" : ":" + address.getPort());
    }

    @Override
    public void deliver(Event event) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(address)
                .header("Content-Type", "application/json")
                .header("Idempotency-Key", event.id())
                .POST(HttpRequest.BodyPublishers.ofByteArray(EventWriter.json(event)));
        if (token != null) {
            request.header("Authorization", "Bearer " + token);
        }
        int status = send(request.build());
        if (REFUSALS.contains(status)) {
            throw new Refusal("it answered " + status + " to the event " + event.id());
        }
        if (status / 100 != 2 && status != CONFLICT) {
            throw new IOException("it answered " + status + (status / 100 == 3 ? ", and no redirect is followed" : ""));
        }
    }

    /** A request's own timeout ends with the headers, and a body may never end. */
    private int send(HttpRequest request) throws IOException, InterruptedException {
        CompletableFuture<HttpResponse<Void>> answer =
                client.sendAsync(request, HttpResponse.BodyHandlers.discarding());
        try {
            return answer.get(PATIENCE.toMillis(), TimeUnit.MILLISECONDS).statusCode();
        } catch (TimeoutException slow) {
            throw new IOException("it did not answer within " + PATIENCE.toSeconds() + " s", slow);
        } catch (ExecutionException failed) {
            throw new IOException(
                    failed.getCause() instanceof ConnectException
                            ? "there is no connection"
                            : Quote.plain(String.valueOf(Causes.root(failed).getMessage())),
                    failed);
        } finally {
            answer.cancel(true);
        }
    }

    private static URI parse(String url) {
        try {
            URI address = new URI(url);
            if (address.getRawUserInfo() != null) {
                throw new IllegalArgumentException("--webhook takes no login in its URL; give --webhook-token");
            }
            if (address.getHost() != null && address.getPort() <= 0xFFFF && url.matches("(?i)https?://.*")) {
                return address;
            }
        } catch (URISyntaxException problem) {
            // Its message quotes the URL.
        }
        throw new IllegalArgumentException("--webhook must be a URL such as https://alerts.example.com/rangeflow");
    }
}
