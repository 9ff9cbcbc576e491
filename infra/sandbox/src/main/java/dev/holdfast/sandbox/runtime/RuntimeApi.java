package dev.holdfast.sandbox.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.sandbox.support.LoopbackServer;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.Requests;
import dev.holdfast.sandbox.template.Account;
import java.io.IOException;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** Lambda's Runtime API, for one runtime that handles one event at a time. */
final class RuntimeApi implements AutoCloseable {
    private static final String BASE = "/2018-06-01/runtime/";
    private static final int MAX_PAYLOAD_BYTES = 6 * 1024 * 1024;

    /** What the runtime said. */
    record Report(Kind kind, String body) {}

    enum Kind {
        READY,
        RESPONSE,
        ERROR
    }

    private final LoopbackServer server = new LoopbackServer("runtime-api", 0);
    private final BlockingQueue<String> events = new LinkedBlockingQueue<>();
    private final BlockingQueue<Report> reports = new LinkedBlockingQueue<>();
    private final Duration timeout;
    private volatile boolean closed;

    RuntimeApi(Duration timeout) {
        this.timeout = timeout;
        server.serve(this::answer);
    }

    String authority() {
        return server.authority();
    }

    void offer(String event) {
        events.add(event);
    }

    @Nullable
    Report poll(Duration wait) throws InterruptedException {
        return reports.poll(wait.toMillis(), TimeUnit.MILLISECONDS);
    }

    private Reply answer(Request request) throws IOException, InterruptedException {
        String path = Requests.rawPath(request);
        if (path.equals(BASE + "invocation/next")) return next();
        if (path.equals(BASE + "restore/next")) return Reply.empty(200);
        boolean responds = path.endsWith("/response");
        if (!path.startsWith(BASE) || !(responds || path.endsWith("/error"))) return Reply.message(404, "Not Found");
        reports.add(Requests.body(request, MAX_PAYLOAD_BYTES)
                .map(body -> new Report(responds ? Kind.RESPONSE : Kind.ERROR, new String(body, UTF_8)))
                .orElse(new Report(Kind.ERROR, "The response is over Lambda's limit of 6 MB")));
        return Reply.empty(202);
    }

    private Reply next() throws InterruptedException {
        reports.add(new Report(Kind.READY, ""));
        String event = null;
        while (event == null && !closed) event = events.poll(100, TimeUnit.MILLISECONDS);
        if (event == null) return Reply.empty(410);
        // The client's native code crashes without a content type and a trace id.
        return Reply.of(200, "application/json", event.getBytes(UTF_8))
                .with("lambda-runtime-aws-request-id", UUID.randomUUID().toString())
                .with("lambda-runtime-deadline-ms", Long.toString(System.currentTimeMillis() + timeout.toMillis()))
                .with("lambda-runtime-invoked-function-arn", Account.arn("lambda", "function:local"))
                .with("lambda-runtime-trace-id", "Root=1-00000000-000000000000000000000000;Sampled=0");
    }

    @Override
    public void close() {
        closed = true;
        server.close();
    }
}
