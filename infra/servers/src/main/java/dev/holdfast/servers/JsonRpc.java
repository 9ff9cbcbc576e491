package dev.holdfast.servers;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.Map;

/** The least JSON-RPC client that can drive a dev chain. */
final class JsonRpc {
    /** A chain's whole state arrives as one string, which outgrows Jackson's default limit. */
    static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .build())
            .build());

    private static final int TIMEOUT_MILLIS = 60_000;

    private final URI url;

    JsonRpc(URI url) {
        this.url = url;
    }

    URI url() {
        return url;
    }

    JsonNode call(String method, Object... params) {
        JsonNode reply = post(Map.of("jsonrpc", "2.0", "id", 1, "method", method, "params", params));
        if (reply.hasNonNull("error")) throw new IllegalStateException(method + " failed: " + reply.get("error"));
        return reply.path("result");
    }

    JsonNode block(String tag) {
        return call("eth_getBlockByNumber", tag, false);
    }

    private JsonNode post(Map<String, Object> request) {
        try {
            var connection = (HttpURLConnection) url.toURL().openConnection(Proxy.NO_PROXY);
            connection.setConnectTimeout(TIMEOUT_MILLIS);
            connection.setReadTimeout(TIMEOUT_MILLIS);
            connection.setRequestProperty("Content-Type", "application/json");
            connection.setDoOutput(true);
            JSON.writeValue(connection.getOutputStream(), request);
            try (InputStream body = connection.getInputStream()) {
                return JSON.readTree(body.readAllBytes());
            }
        } catch (IOException e) {
            throw new UncheckedIOException("The chain at " + url + " did not answer " + request.get("method"), e);
        }
    }
}
