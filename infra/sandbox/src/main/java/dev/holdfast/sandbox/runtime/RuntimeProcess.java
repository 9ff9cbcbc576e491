package dev.holdfast.sandbox.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.holdfast.sandbox.runtime.RuntimeApi.Kind;
import dev.holdfast.sandbox.runtime.RuntimeApi.Report;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.sandbox.template.Account;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One execution environment. The runtime interface client has native code, for Linux only. Not thread-safe. */
public final class RuntimeProcess implements AutoCloseable {
    private static final String CLIENT = "com.amazonaws.services.lambda.runtime.api.client.AWSLambda";
    private static final Duration INIT_LIMIT = Duration.ofMinutes(2);
    private static final Duration LIVENESS_CHECK = Duration.ofMillis(100);

    private final RuntimeApi api;
    private final Duration timeout;
    private final Path log;
    private final Process process;
    private final long launchedNanos;
    private Duration initTime = Duration.ZERO;

    public static boolean isSupported() {
        return System.getProperty("os.name").equals("Linux");
    }

    /** Returns when the handler is constructed and the runtime asks for its first event. */
    public static RuntimeProcess start(FunctionSpec function, Jvm jvm) {
        if (!isSupported()) throw new SandboxException("Lambda's runtime interface client runs only on Linux.");
        var runtime = new RuntimeProcess(function, jvm);
        try {
            runtime.await(Kind.READY, INIT_LIMIT);
            runtime.initTime = Duration.ofNanos(System.nanoTime() - runtime.launchedNanos);
            return runtime;
        } catch (RuntimeException e) {
            runtime.close();
            throw e;
        }
    }

    private RuntimeProcess(FunctionSpec function, Jvm jvm) {
        var command = new ArrayList<>(jvm.command());
        command.addAll(List.of(
                "-cp", runtimeClassPath() + File.pathSeparator + function.classPath(), CLIENT, function.handler()));
        timeout = Duration.ofSeconds(function.timeoutSeconds());
        api = new RuntimeApi(timeout);
        try {
            log = Files.createTempFile("holdfast-runtime", ".log");
            var builder = new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
            fill(builder.environment(), function, jvm, api.authority());
            launchedNanos = System.nanoTime();
            process = builder.start();
        } catch (IOException e) {
            api.close();
            throw new SandboxException("Cannot start " + command.get(0) + ".", e);
        }
    }

    /** Nothing is inherited, and the SDK has no reason to look for a region, credentials or an endpoint elsewhere. */
    private static void fill(Map<String, String> environment, FunctionSpec function, Jvm jvm, String api) {
        environment.clear();
        environment.put("LANG", "C.UTF-8");
        environment.put("AWS_REGION", Account.REGION);
        environment.put("AWS_ACCESS_KEY_ID", "local");
        environment.put("AWS_SECRET_ACCESS_KEY", "local");
        environment.put("AWS_ENDPOINT_URL", "http://" + api);
        environment.put("AWS_EC2_METADATA_DISABLED", "true");
        environment.putAll(function.environment());
        environment.put("AWS_LAMBDA_RUNTIME_API", api);
        environment.put("AWS_LAMBDA_FUNCTION_MEMORY_SIZE", Integer.toString(jvm.memoryMb()));
        environment.put("AWS_LAMBDA_INITIALIZATION_TYPE", jvm.snapStart() ? "snap-start" : "on-demand");
    }

    /** The three jars that the managed runtime puts ahead of a function's code. */
    private static String runtimeClassPath() {
        return Stream.of(
                        CLIENT,
                        "com.amazonaws.services.lambda.runtime.Context",
                        "com.amazonaws.services.lambda.runtime.serialization.PojoSerializer")
                .map(RuntimeProcess::jarOf)
                .collect(Collectors.joining(File.pathSeparator));
    }

    /** The jar or folder that a class comes from. */
    public static String jarOf(String className) {
        try {
            Class<?> type = Class.forName(className, false, RuntimeProcess.class.getClassLoader());
            return Path.of(type.getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toString();
        } catch (ClassNotFoundException | URISyntaxException e) {
            throw new IllegalStateException(className + " is not on the class path", e);
        }
    }

    /** From the launch of the JVM until it first asked for an event. */
    public Duration initTime() {
        return initTime;
    }

    /** The handler's result as JSON. Throws {@link SandboxException} if it fails, times out or dies. */
    public String invoke(String event) {
        api.offer(event);
        return await(Kind.RESPONSE, timeout);
    }

    /** Everything that the process has printed. */
    public String log() {
        try {
            return new String(Files.readAllBytes(log), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private String await(Kind wanted, Duration limit) {
        long deadline = System.nanoTime() + limit.toNanos();
        try {
            while (deadline - System.nanoTime() > 0) {
                boolean alive = process.isAlive();
                Report report = api.poll(LIVENESS_CHECK);
                if (report == null && !alive) throw failure("exited with status " + process.exitValue());
                if (report != null && report.kind() == Kind.ERROR) throw failure("failed: " + report.body());
                if (report != null && report.kind() == wanted) return report.body();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            process.destroyForcibly();
            throw new SandboxException("Interrupted while waiting for the function.", e);
        }
        // A late answer must not be taken for the next event's.
        process.destroyForcibly();
        throw failure("timed out after " + limit.toSeconds() + " seconds");
    }

    private SandboxException failure(String what) {
        return new SandboxException(("The function " + what + "\n" + log()).strip());
    }

    /** Ends the process with SIGKILL, as Lambda does. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
        api.close();
        try {
            Files.deleteIfExists(log);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
