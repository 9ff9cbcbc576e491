package dev.holdfast.cli.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.holdfast.sandbox.support.Json;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Base64;

/** Single requests whose answer is JSON, or the missing node for any failure: an exception would quote the URL. */
final class JsonHttp {
    private static final Duration TIMEOUT = Duration.ofSeconds(10);
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();

    private JsonHttp() {}

    static JsonNode get(String url) {
        try {
            return send(HttpRequest.newBuilder(URI.create(url)));
        } catch (IllegalArgumentException notHttp) {
            return MissingNode.getInstance();
        }
    }

    static JsonNode post(URI url, String json) {
        var request = HttpRequest.newBuilder(url)
                .header("content-type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(json));
        if (url.getUserInfo() != null) {
            request.header(
                    "authorization",
                    "Basic "
                            + Base64.getEncoder()
                                    .encodeToString(url.getUserInfo().getBytes(UTF_8)));
        }
        return send(request);
    }

    private static JsonNode send(HttpRequest.Builder request) {
        try {
            return Json.parse(CLIENT.send(request.timeout(TIMEOUT).build(), HttpResponse.BodyHandlers.ofByteArray())
                    .body());
        } catch (IOException unreachable) {
            return MissingNode.getInstance();
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return MissingNode.getInstance();
        }
    }
}
