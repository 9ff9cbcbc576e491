package dev.holdfast.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.aws.AwsError;
import dev.holdfast.sandbox.support.LoopbackServer;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.Requests;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** Stands between the functions and the sandbox's AWS endpoint, where it can count calls or spoil them. */
public final class AwsProxy implements AutoCloseable {
    private static final List<String> FORWARDED = List.of("Authorization", "X-Amz-Target", "Content-Type");
    private static final Pattern FUNCTION = Pattern.compile("Credential=sandbox-(\\w+)");

    /** One SDK call. */
    public record Call(Map<String, String> headers, String body) {
        public boolean isDynamo() {
            return target().startsWith("DynamoDB");
        }

        public boolean isSqs() {
            return target().startsWith("AmazonSQS");
        }

        public String operation() {
            return target().substring(target().indexOf('.') + 1);
        }

        /** Its logical id in the template. */
        public String function() {
            return FUNCTION.matcher(headers.getOrDefault("Authorization", ""))
                    .results()
                    .map(found -> found.group(1))
                    .findFirst()
                    .orElse("");
        }

        public Call withBody(String changed) {
            return new Call(headers, changed);
        }

        private String target() {
            return headers.getOrDefault("X-Amz-Target", "");
        }
    }

    /** Decides what becomes of a call. {@code upstream} really makes it. */
    @FunctionalInterface
    public interface Interceptor {
        Reply handle(Call call, Function<Call, Reply> upstream);
    }

    private final LoopbackServer server = new LoopbackServer("aws-proxy", 0);
    private volatile @Nullable URI upstream;

    public AwsProxy(Interceptor interceptor) {
        server.serve(request -> interceptor.handle(read(request), this::forward));
    }

    /** An answer in AWS's JSON protocol. */
    public static Reply reply(int status, String body) {
        return Reply.of(status, AwsError.CONTENT_TYPE, body.getBytes(UTF_8));
    }

    public void forwardTo(String url) {
        upstream = URI.create(url);
    }

    /** Writes a copy of the project's template whose functions call DynamoDB and SQS through this tap. */
    public Path template(Path folder) throws IOException {
        Path original = SandboxOptions.temporary().template();
        String url = "http://" + server.authority();
        String tapped = Files.readString(original)
                .replace(
                        "CodeUri: ",
                        "CodeUri: "
                                + folder.toRealPath()
                                        .relativize(requireNonNull(
                                                original.toRealPath().getParent())) + "/")
                .replaceFirst(
                        "( +)JOURNAL_TABLE:",
                        "$1AWS_ENDPOINT_URL_DYNAMODB: " + url + "\n$1AWS_ENDPOINT_URL_SQS: " + url + "\n$0");
        return Files.writeString(folder.resolve("template.yaml"), tapped);
    }

    @Override
    public void close() {
        server.close();
    }

    private static Call read(Request request) throws IOException {
        Map<String, String> headers = new HashMap<>();
        FORWARDED.forEach(name -> headers.put(name, Requests.header(request, name)));
        return new Call(headers, Content.Source.asString(request, UTF_8));
    }

    private Reply forward(Call call) {
        Reply unavailable = reply(503, "{\"__type\":\"ServiceUnavailable\"}");
        URI target = upstream;
        if (target == null) return unavailable;
        try {
            HttpURLConnection connection = (HttpURLConnection) target.toURL().openConnection(Proxy.NO_PROXY);
            call.headers().forEach(connection::setRequestProperty);
            connection.setDoOutput(true);
            connection.getOutputStream().write(call.body().getBytes(UTF_8));
            int status = connection.getResponseCode();
            try (InputStream body = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
                return reply(status, body == null ? "" : new String(body.readAllBytes(), UTF_8));
            }
        } catch (IOException sandboxIsDown) {
            return unavailable;
        }
    }
}
