package dev.holdfast.bench.soak;

import static java.util.Objects.requireNonNull;

import dev.holdfast.bench.Threads;
import dev.holdfast.sandbox.Sandbox;
import dev.holdfast.sandbox.SandboxInfo;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.servers.ProjectRoot;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A sandbox in a process of its own, so that it can be killed. It comes back on the same port with the same data. */
public final class SandboxProcess implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofMinutes(5);

    private final Path data;
    private final List<String> command = new ArrayList<>();
    private final Consumer<SandboxInfo> onStart;
    private @Nullable Process process;
    private volatile @Nullable SandboxClient client;

    SandboxProcess(Path folder, Path template, Map<String, String> parameters, Consumer<SandboxInfo> onStart)
            throws IOException {
        this.data = folder.resolve("data");
        this.onStart = onStart;
        try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            command.addAll(List.of(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "-XX:+UseSerialGC",
                    "-XX:TieredStopAtLevel=1",
                    "-XX:ReservedCodeCacheSize=256m",
                    "-Dholdfast.root=" + ProjectRoot.find(),
                    "-cp",
                    System.getProperty("java.class.path"),
                    SandboxProcess.class.getName(),
                    template.toString(),
                    data.toString(),
                    Integer.toString(probe.getLocalPort())));
        }
        parameters.forEach((name, value) -> command.addAll(List.of(name, value)));
        start();
    }

    /** The child: template, data folder, port, and then each parameter's name and value. It lives while its parent does. */
    public static void main(String[] arguments) throws IOException {
        SandboxOptions options = SandboxOptions.temporary()
                .withTemplate(Path.of(arguments[0]))
                .withData(Path.of(arguments[1]))
                .withPort(Integer.parseInt(arguments[2]));
        for (int i = 3; i < arguments.length; i += 2) options = options.withParameter(arguments[i], arguments[i + 1]);
        try (Sandbox sandbox = Sandbox.start(options)) {
            System.out.println("Listening on " + sandbox.info().apiUrl());
            System.in.readAllBytes();
        }
        System.exit(0);
    }

    SandboxClient client() {
        return requireNonNull(client);
    }

    /** What the functions have logged, in all of its lives. */
    Path functionLog() {
        return Sandbox.functionLogIn(data);
    }

    void killAndRestart() {
        Process victim = requireNonNull(process);
        List<ProcessHandle> servers = victim.descendants().toList();
        victim.destroyForcibly().onExit().join();
        // The servers stand for AWS and the chains, which do not die with a function: they save their state and leave.
        servers.forEach(server ->
                server.onExit().orTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS).join());
        try {
            start();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    @Override
    public void close() throws IOException {
        Process running = requireNonNull(process);
        running.getOutputStream().close();
        running.onExit().orTimeout(TIMEOUT.toSeconds(), TimeUnit.SECONDS).join();
    }

    private void start() throws IOException {
        Path ready = data.resolve("sandbox.json");
        Path log = data.resolveSibling("sandbox.log");
        Files.deleteIfExists(ready);
        Process started = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        process = started;
        for (Instant limit = Instant.now().plus(TIMEOUT); !Files.exists(ready); Threads.pause(Duration.ofMillis(100))) {
            if (!started.isAlive() || Instant.now().isAfter(limit))
                throw new SandboxException("The sandbox did not start: " + Files.readString(log));
        }
        SandboxInfo info = SandboxInfo.read(data);
        onStart.accept(info);
        client = new SandboxClient(info);
    }
}
