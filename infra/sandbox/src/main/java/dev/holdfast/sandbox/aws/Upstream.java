package dev.holdfast.sandbox.aws;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.SandboxException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;

/** A server that speaks AWS's JSON protocol. HttpURLConnection keeps connections alive and turns Nagle's delay off. */
record Upstream(URI url, String targetPrefix) {
    // dynalite wants a signature's shape, but checks no signature.
    private static final String AUTHORIZATION =
            "AWS4-HMAC-SHA256 Credential=sandbox/20260101/us-east-1/any/aws4_request, SignedHeaders=host, Signature=0";

    Reply forward(String operation, byte[] body) {
        try {
            var connection = (HttpURLConnection) url.toURL().openConnection(Proxy.NO_PROXY);
            connection.setConnectTimeout(5_000);
            connection.setReadTimeout(60_000);
            connection.setDoOutput(true);
            connection.setRequestProperty("Content-Type", AwsError.CONTENT_TYPE);
            connection.setRequestProperty("Accept", "*/*");
            connection.setRequestProperty("X-Amz-Target", targetPrefix + "." + operation);
            connection.setRequestProperty("X-Amz-Date", "20260101T000000Z");
            connection.setRequestProperty("Authorization", AUTHORIZATION);
            try (OutputStream out = connection.getOutputStream()) {
                out.write(body);
            }
            int status = connection.getResponseCode();
            try (InputStream in = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
                Reply reply = Reply.of(status, AwsError.CONTENT_TYPE, in == null ? new byte[0] : in.readAllBytes());
                String queryError = connection.getHeaderField("x-amzn-query-error");
                return queryError == null ? reply : reply.with("x-amzn-query-error", queryError);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** One of the sandbox's own calls, which is expected to succeed. */
    JsonNode call(String operation, JsonNode request) {
        Reply reply = forward(operation, Json.bytes(request));
        if (!reply.ok()) throw new SandboxException(operation + " was refused: " + Json.parse(reply.body()));
        return Json.parse(reply.body());
    }
}
