package dev.holdfast.providers.wire;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.providers.ProviderFailure;
import dev.holdfast.providers.ProviderFailure.Kind;
import java.io.ByteArrayOutputStream;
import java.net.ConnectException;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLHandshakeException;

/** One HTTP exchange, bounded in time and in size. Unlike HttpURLConnection, this client never repeats a POST. */
final class Exchange {
    private static final int MAX_BODY_BYTES = 8 << 20;
    // Shorter than the default time-out, so that a host which never answers counts as provably not reached.
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(3);

    /** Made on first use, so that no snapshot holds its thread or its connections. */
    private static final class Shared {
        static final HttpClient CLIENT = newClient();
    }

    private Exchange() {}

    static Reply send(String provider, HttpRequest request, Duration timeout) {
        return send(Shared.CLIENT, provider, request, timeout);
    }

    /** A pooled connection may have died while the function was frozen, and its failure would prove nothing. */
    static Reply sendOnNewConnection(String provider, HttpRequest request, Duration timeout) {
        return send(newClient(), provider, request, timeout);
    }

    private static Reply send(HttpClient client, String provider, HttpRequest request, Duration timeout) {
        var received = new ByteArrayOutputStream();
        // HttpRequest.timeout stops counting at the headers; waiting on the future covers a body that stalls too.
        Future<HttpResponse<Void>> exchange =
                client.sendAsync(request, HttpResponse.BodyHandlers.ofByteArrayConsumer(chunk -> {
                    if (received.size() <= MAX_BODY_BYTES) chunk.ifPresent(received::writeBytes);
                }));
        try {
            int status = exchange.get(timeout.toMillis(), TimeUnit.MILLISECONDS).statusCode();
            if (received.size() > MAX_BODY_BYTES)
                throw new ProviderFailure(Kind.BAD_ANSWER, provider + " sent more than 8 MiB");
            return new Reply(status, Document.parse(received.toByteArray()));
        } catch (TimeoutException e) {
            throw new ProviderFailure(Kind.NO_ANSWER, provider + " did not answer in " + timeout.toMillis() + " ms");
        } catch (ExecutionException namesTheHost) {
            throw broken(provider, requireNonNullElse(namesTheHost.getCause(), namesTheHost));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ProviderFailure(Kind.NO_ANSWER, "The call to " + provider + " was interrupted");
        } finally {
            exchange.cancel(true);
        }
    }

    private static ProviderFailure broken(String provider, Throwable cause) {
        String type = cause.getClass().getSimpleName();
        boolean neverConnected = cause instanceof ConnectException
                || cause instanceof HttpConnectTimeoutException
                || cause instanceof SSLHandshakeException;
        return neverConnected
                ? new ProviderFailure(Kind.UNREACHABLE, provider + " cannot be reached (" + type + ")")
                : new ProviderFailure(Kind.NO_ANSWER, "The connection to " + provider + " broke (" + type + ")");
    }

    private static HttpClient newClient() {
        // A redirect would carry the credentials to a place that the operator never named.
        return HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .followRedirects(HttpClient.Redirect.NEVER)
                .connectTimeout(CONNECT_TIMEOUT)
                .build();
    }
}
