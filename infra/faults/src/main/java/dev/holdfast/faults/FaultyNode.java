package dev.holdfast.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * A JSON-RPC proxy on loopback that is faithful until it is given faults, and counts what it is asked. It answers a
 * batch in reverse order, as the protocol allows. Everything can be changed from any thread while it runs.
 *
 * <pre>{@code
 * try (var node = FaultyNode.start(anvilUrl)) {
 *     node.inject(Faults.rangeCap(5, Dialect.Range.QUICKNODE_FREE));
 *     poll(node.url());
 *     long logQueries = node.calls("eth_getLogs");
 * }
 * }</pre>
 */
public final class FaultyNode implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final int GZIP_FROM_BYTES = 1024;

    static {
        // Without it, Nagle's algorithm adds 40 ms to every answer.
        System.setProperty("sun.net.httpserver.nodelay", "true");
    }

    private record Injected(Fault fault, AtomicLong requestsLeft) {}

    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Injected> injected = new CopyOnWriteArrayList<>();
    private final Map<String, Long> callsByMethod = new ConcurrentHashMap<>();
    private final AtomicLong requests = new AtomicLong();
    private volatile @Nullable URI upstream;

    private FaultyNode(HttpServer server) {
        this.server = server;
    }

    /** Answers 502 until it is given an upstream. */
    public static FaultyNode start() {
        try {
            var node = new FaultyNode(HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0));
            node.server.createContext("/", node::handle);
            node.server.setExecutor(node.threads);
            node.server.start();
            return node;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static FaultyNode start(URI upstream) {
        FaultyNode node = start();
        node.setUpstream(upstream);
        return node;
    }

    /** Any path and query may be added, to stand for a key. */
    public URI url() {
        return URI.create("http://127.0.0.1:" + server.getAddress().getPort());
    }

    public void setUpstream(URI url) {
        upstream = url;
    }

    /** Adds a fault to those already in force. An earlier one is nearer to the client. */
    public void inject(Fault fault) {
        inject(fault, Long.MAX_VALUE);
    }

    /** Adds a fault for the next {@code httpRequests} only. */
    public void inject(Fault fault, long httpRequests) {
        injected.add(new Injected(fault, new AtomicLong(httpRequests)));
    }

    public void remove(Fault fault) {
        injected.removeIf(entry -> entry.fault().equals(fault));
    }

    public void heal() {
        injected.clear();
    }

    /** JSON-RPC calls received, refused ones too, counting each member of a batch. */
    public long calls() {
        return callsByMethod.values().stream().mapToLong(Long::longValue).sum();
    }

    public long calls(String method) {
        return callsByMethod.getOrDefault(method, 0L);
    }

    public Map<String, Long> callsByMethod() {
        return new TreeMap<>(callsByMethod);
    }

    public long httpRequests() {
        return requests.get();
    }

    public void resetCounts() {
        callsByMethod.clear();
        requests.set(0);
    }

    @Override
    public void close() {
        threads.shutdownNow();
        server.stop(0);
    }

    private void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            JsonNode payload = JSON.readTree(exchange.getRequestBody().readAllBytes());
            List<JsonNode> calls = payload.isArray() ? payload.valueStream().toList() : List.of(payload);
            requests.incrementAndGet();
            calls.forEach(call -> callsByMethod.merge(call.path("method").asText(), 1L, Long::sum));

            List<Fault> faults = injected.stream()
                    .filter(entry -> entry.requestsLeft().getAndDecrement() > 0)
                    .map(Injected::fault)
                    .toList();
            for (Fault fault : faults) {
                if (fault instanceof Fault.OfRequest whole && whole.intercept(payload, exchange)) return;
            }
            int status = 200;
            ArrayNode answers = JSON.createArrayNode();
            for (JsonNode call : calls) {
                Answer answer = answer(new RpcCall(call.path("method").asText(), call.path("params")), faults);
                status = Math.max(status, answer.httpStatus());
                answers.insert(0, answer.withId(call.path("id")));
            }
            respond(exchange, status, "application/json", (payload.isArray() ? answers : answers.get(0)).toString());
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
        }
    }

    private Answer answer(RpcCall call, List<Fault> faults) {
        if (faults.isEmpty()) return forward(call);
        Function<RpcCall, Answer> rest = passedOn -> answer(passedOn, faults.subList(1, faults.size()));
        return faults.get(0) instanceof Fault.OfCall fault ? fault.answer(call, rest) : rest.apply(call);
    }

    private Answer forward(RpcCall call) {
        URI url = upstream;
        if (url == null) return badGateway();
        ObjectNode json =
                JSON.createObjectNode().put("jsonrpc", "2.0").put("id", 1).put("method", call.method());
        if (!call.params().isMissingNode()) json.set("params", call.params());
        HttpRequest request = HttpRequest.newBuilder(url)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(json.toString()))
                .build();
        try {
            HttpResponse<byte[]> response = CLIENT.send(request, HttpResponse.BodyHandlers.ofByteArray());
            return new Answer(
                    response.statusCode(),
                    JSON.readValue(response.body(), ObjectNode.class).without("id"));
        } catch (IOException e) {
            return badGateway();
        } catch (InterruptedException closing) {
            Thread.currentThread().interrupt();
            return badGateway();
        }
    }

    private static Answer badGateway() {
        return new Answer(502, Answer.error(-32603, "no upstream answered").json());
    }

    static void respond(HttpExchange exchange, int status, String contentType, String text) throws IOException {
        byte[] body = text.getBytes(UTF_8);
        if (body.length >= GZIP_FROM_BYTES
                && requireNonNullElse(exchange.getRequestHeaders().getFirst("Accept-Encoding"), "")
                        .contains("gzip")) {
            var zipped = new ByteArrayOutputStream();
            try (var zip = new GZIPOutputStream(zipped)) {
                zip.write(body);
            }
            body = zipped.toByteArray();
            exchange.getResponseHeaders().set("Content-Encoding", "gzip");
        }
        exchange.getResponseHeaders().set("Content-Type", contentType);
        exchange.sendResponseHeaders(status, body.length);
        exchange.getResponseBody().write(body);
    }
}
