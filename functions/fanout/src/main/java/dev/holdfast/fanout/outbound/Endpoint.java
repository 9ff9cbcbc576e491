package dev.holdfast.fanout.outbound;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.runtime.Wiring;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.time.Instant;

/** The marketplace's webhook URL. */
final class Endpoint {
    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(2);
    private static final Duration ANSWER_TIMEOUT = Duration.ofSeconds(5);

    private final Wiring wiring;
    private final String url;
    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .followRedirects(HttpClient.Redirect.NEVER)
            .connectTimeout(CONNECT_TIMEOUT)
            .build();

    Endpoint(Wiring wiring, String url) {
        this.wiring = wiring;
        this.url = url;
    }

    /** An unusable URL or secret is a failed attempt too: the log names it, and the retries outlast its repair. */
    Attempt send(Delivery delivery) {
        Instant now = wiring.clock().instant();
        try {
            HttpResponse<InputStream> answer =
                    http.send(request(delivery, now), HttpResponse.BodyHandlers.ofInputStream());
            // The time-out ends with the headers, so an endless body must not be waited for.
            answer.body().close();
            return new Attempt(now, answer.statusCode(), null, null);
        } catch (HttpTimeoutException slow) {
            return unanswered(now, "No answer in time");
        } catch (IOException unreachable) {
            return unanswered(now, "No answer: " + unreachable.getClass().getSimpleName());
        } catch (IllegalArgumentException badSetting) {
            return unanswered(now, "Not sent: " + badSetting.getMessage());
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return unanswered(now, "Interrupted");
        }
    }

    private HttpRequest request(Delivery delivery, Instant now) {
        Signatures signatures = Signatures.parse(wiring.secrets().get("WEBHOOK_SECRET_ID"));
        return HttpRequest.newBuilder(URI.create(url))
                .timeout(ANSWER_TIMEOUT)
                .header("content-type", "application/json")
                .header("user-agent", "Holdfast")
                .header("webhook-id", delivery.id())
                .header("webhook-timestamp", Long.toString(now.getEpochSecond()))
                .header("webhook-signature", signatures.of(delivery.id(), now.getEpochSecond(), delivery.body()))
                .POST(HttpRequest.BodyPublishers.ofString(delivery.body(), UTF_8))
                .build();
    }

    private static Attempt unanswered(Instant at, String error) {
        return new Attempt(at, null, error, null);
    }
}
