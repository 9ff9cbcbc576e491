package dev.holdfast.evm;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.holdfast.evm.NodeFault.Kind;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.zip.GZIPInputStream;

/** One HTTP exchange, bounded in time and in size. */
final class HttpPost {
    private static final int MAX_BODY_BYTES = 16 << 20;
    private static final long MAX_RETRY_AFTER_SECONDS = 60;

    /** Made on first use, so that no snapshot holds its thread or its connections. */
    private static final class Shared {
        // A redirect would carry the request, and perhaps the key, to a host that the operator never named.
        static final HttpClient CLIENT = HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NEVER)
                .build();
    }

    /** Any answer but a 429. */
    record Reply(int status, InputStream body) {}

    private HttpPost() {}

    static Reply send(URI url, String json, Duration timeout) {
        var received = new ByteArrayOutputStream();
        // HttpRequest.timeout stops counting at the headers; waiting on the future covers a body that stalls too.
        Future<HttpResponse<Void>> exchange =
                Shared.CLIENT.sendAsync(request(url, json), HttpResponse.BodyHandlers.ofByteArrayConsumer(chunk -> {
                    if (received.size() <= MAX_BODY_BYTES) chunk.ifPresent(received::writeBytes);
                }));
        try {
            HttpResponse<Void> response = exchange.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
            if (response.statusCode() == 429) throw new NodeFault(Kind.RATE_LIMITED, "HTTP 429", retryAfter(response));
            byte[] body = withinLimit(received.toByteArray());
            if (header(response, "Content-Encoding").equalsIgnoreCase("gzip")) body = withinLimit(unzip(body));
            return new Reply(response.statusCode(), new ByteArrayInputStream(body));
        } catch (TimeoutException e) {
            throw new NodeFault(Kind.TIMED_OUT, timeout.toMillis() + " ms");
        } catch (ExecutionException namesTheHost) {
            throw new NodeFault(
                    Kind.BROKEN,
                    requireNonNullElse(namesTheHost.getCause(), namesTheHost)
                            .getClass()
                            .getSimpleName());
        } catch (InterruptedException e) {
            throw Deadline.interrupted();
        } finally {
            exchange.cancel(true);
        }
    }

    private static HttpRequest request(URI url, String json) {
        HttpRequest.Builder request = HttpRequest.newBuilder(url)
                .header("Content-Type", "application/json")
                .header("Accept-Encoding", "gzip")
                .POST(HttpRequest.BodyPublishers.ofString(json));
        if (url.getUserInfo() != null)
            request.header(
                    "Authorization",
                    "Basic "
                            + Base64.getEncoder()
                                    .encodeToString(url.getUserInfo().getBytes(UTF_8)));
        return request.build();
    }

    private static byte[] unzip(byte[] zipped) {
        try (var body = new GZIPInputStream(new ByteArrayInputStream(zipped))) {
            return body.readNBytes(MAX_BODY_BYTES + 1);
        } catch (IOException e) {
            throw new NodeFault(Kind.BROKEN, "broken gzip");
        }
    }

    private static byte[] withinLimit(byte[] body) {
        if (body.length > MAX_BODY_BYTES) throw new NodeFault(Kind.TOO_MANY_RESULTS, "over 16 MiB");
        return body;
    }

    private static Duration retryAfter(HttpResponse<?> response) {
        String seconds = header(response, "Retry-After");
        return seconds.matches("[0-9]{1,9}")
                ? Duration.ofSeconds(Math.min(Long.parseLong(seconds), MAX_RETRY_AFTER_SECONDS))
                : Duration.ZERO;
    }

    private static String header(HttpResponse<?> response, String name) {
        return response.headers().firstValue(name).orElse("");
    }
}
