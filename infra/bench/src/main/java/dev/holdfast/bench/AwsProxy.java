package dev.holdfast.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.holdfast.sandbox.SandboxOptions;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.regex.Pattern;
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

    /** An HTTP answer. */
    public record Reply(int status, String body) {}

    /** Decides what becomes of a call. {@code upstream} really makes it. */
    @FunctionalInterface
    public interface Interceptor {
        Reply handle(Call call, Function<Call, Reply> upstream);
    }

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private volatile @Nullable URI upstream;

    public AwsProxy(Interceptor interceptor) throws IOException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 256);
        server.setExecutor(threads);
        server.createContext("/", exchange -> answer(exchange, interceptor));
        server.start();
    }

    public void forwardTo(String url) {
        upstream = URI.create(url);
    }

    /** Writes a copy of the project's template whose functions call DynamoDB and SQS through this tap. */
    public Path template(Path folder) throws IOException {
        Path original = SandboxOptions.temporary().template();
        String url = "http://127.0.0.1:" + server.getAddress().getPort();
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
        server.stop(0);
        threads.shutdownNow();
    }

    private void answer(HttpExchange exchange, Interceptor interceptor) throws IOException {
        try (exchange) {
            Map<String, String> headers = new HashMap<>();
            FORWARDED.forEach(name -> headers.put(
                    name, requireNonNullElse(exchange.getRequestHeaders().getFirst(name), "")));
            Reply reply = interceptor.handle(
                    new Call(headers, new String(exchange.getRequestBody().readAllBytes(), UTF_8)), this::forward);
            byte[] body = reply.body().getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "application/x-amz-json-1.0");
            exchange.sendResponseHeaders(reply.status(), body.length == 0 ? -1 : body.length);
            exchange.getResponseBody().write(body);
        }
    }

    private Reply forward(Call call) {
        Reply unavailable = new Reply(503, "{\"__type\":\"ServiceUnavailable\"}");
        URI target = upstream;
        if (target == null) return unavailable;
        try {
            HttpURLConnection connection = (HttpURLConnection) target.toURL().openConnection(Proxy.NO_PROXY);
            call.headers().forEach(connection::setRequestProperty);
            connection.setDoOutput(true);
            connection.getOutputStream().write(call.body().getBytes(UTF_8));
            int status = connection.getResponseCode();
            try (InputStream body = status < 400 ? connection.getInputStream() : connection.getErrorStream()) {
                return new Reply(status, body == null ? "" : new String(body.readAllBytes(), UTF_8));
            }
        } catch (IOException sandboxIsDown) {
            return unavailable;
        }
    }
}
