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
    private static final HttpClient HTTP = newClient();

    private LoopbackClient() {}

    public static HttpClient newClient() {
        return HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .proxy(HttpClient.Builder.NO_PROXY)
                .build();
    }

    /** Throws {@link SandboxException} if there is no answer. */
    public static Reply send(String method, String url, Map<String, String> headers, byte[] body, Duration timeout) {
        var request = HttpRequest.newBuilder(URI.create(url))
                .timeout(timeout)
                .header("Content-Type", "application/json")
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
        headers.forEach(request::header);
        HttpResponse<byte[]> answer = send(HTTP, request.build());
        return Reply.of(answer.statusCode(), "application/json", answer.body());
    }

    public static HttpResponse<byte[]> send(HttpClient http, HttpRequest request) {
        try {
            return http.send(request, HttpResponse.BodyHandlers.ofByteArray());
        } catch (IOException e) {
            throw new SandboxException(request.method() + " " + request.uri() + " got no answer: " + e, e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SandboxException(request.method() + " " + request.uri() + " was interrupted", e);
        }
    }
}
