package dev.holdfast.sandbox.support;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;

/** The sandbox's own JSON calls to servers on this machine. */
public final class LoopbackClient {
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    private LoopbackClient() {}

    /** Throws {@link SandboxException} if there is no answer. */
    public static Reply send(String method, String url, Map<String, String> headers, byte[] body, Duration timeout) {
        var request = HttpRequest.newBuilder(URI.create(url))
                .timeout(timeout)
                .header("Content-Type", "application/json")
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
        headers.forEach(request::header);
        try {
            HttpResponse<byte[]> answer = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
            return Reply.of(answer.statusCode(), "application/json", answer.body());
        } catch (IOException e) {
            throw new SandboxException(method + " " + url + " got no answer: " + e, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SandboxException(method + " " + url + " was interrupted", e);
        }
    }
}
