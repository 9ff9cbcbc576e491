package dev.holdfast.sandbox.lambda;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.sandbox.support.Log;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.sandbox.template.Resource;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** One function: a single handler instance, called concurrently, within Lambda's limits on time and size. */
public final class LambdaFunction {
    private static final int MAX_PAYLOAD_BYTES = 6 * 1024 * 1024;

    private final Resource resource;
    private final ClassLoader loader;
    private final ExecutorService threads;
    private final Log log;
    private final CompletableFuture<LoadedHandler> handler = new CompletableFuture<>();

    LambdaFunction(Resource resource, ClassLoader loader, ExecutorService threads, Log log) {
        this.resource = resource;
        this.loader = loader;
        this.threads = threads;
        this.log = log;
    }

    public Resource resource() {
        return resource;
    }

    public String id() {
        return resource.id();
    }

    /** Lets the AWS front tell this function's calls from any other's. */
    public static String accessKey(Resource function) {
        return "sandbox-" + function.id();
    }

    /** Constructs the handler in the background. */
    CompletableFuture<?> initialize(Map<String, String> environment, Clock clock) {
        String className = resource.property("Handler").asText().split("::", -1)[0];
        threads.execute(() -> {
            Thread.currentThread().setContextClassLoader(loader);
            try {
                handler.complete(new LoadedHandler(Class.forName(className, true, loader), environment, clock));
            } catch (ReflectiveOperationException | RuntimeException | LinkageError e) {
                log.problem(id(), "Initialization failed", e);
                Throwable cause = requireNonNullElse(e.getCause(), e);
                String firstLine = cause.toString().lines().findFirst().orElse("");
                handler.completeExceptionally(new SandboxException(id() + " did not start: " + firstLine, e));
            }
        });
        return handler;
    }

    public Outcome invoke(JsonNode event) {
        byte[] payload = Json.bytes(event);
        if (payload.length > MAX_PAYLOAD_BYTES) return new Outcome.TooLarge();
        Duration timeout = Duration.ofSeconds(resource.property("Timeout").asInt(3));
        Future<byte[]> running;
        try {
            LoadedHandler loaded = handler.join();
            var context = new Invocation(resource, timeout, log);
            running = threads.submit(() -> {
                Thread.currentThread().setContextClassLoader(loader);
                long start = System.nanoTime();
                try {
                    return loaded.call(payload, context);
                } finally {
                    log.report(id(), Duration.ofNanos(System.nanoTime() - start), context.getMemoryLimitInMB());
                }
            });
        } catch (RejectedExecutionException e) {
            return new Outcome.Failed("The sandbox is stopping");
        }
        return await(running, timeout);
    }

    private Outcome await(Future<byte[]> running, Duration timeout) {
        try {
            byte[] result = running.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
            if (result.length <= MAX_PAYLOAD_BYTES) return new Outcome.Returned(Json.parse(result));
            return failed("The response of " + result.length + " bytes is over Lambda's limit of 6 MB");
        } catch (TimeoutException e) {
            running.cancel(true);
            return failed("Task timed out after " + timeout.toSeconds() + " seconds");
        } catch (ExecutionException e) {
            Throwable thrown = requireNonNullElse(e.getCause(), e);
            if (!threads.isShutdown()) log.problem(id(), "The handler threw", thrown);
            return new Outcome.Failed(thrown.toString());
        } catch (InterruptedException e) {
            running.cancel(true);
            Thread.currentThread().interrupt();
            return new Outcome.Failed("The sandbox is stopping");
        }
    }

    private Outcome failed(String reason) {
        log.problem(id(), reason);
        return new Outcome.Failed(reason);
    }
}
