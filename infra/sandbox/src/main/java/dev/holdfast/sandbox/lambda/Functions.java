package dev.holdfast.sandbox.lambda;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.runtime.FunctionSpec;
import dev.holdfast.sandbox.support.Log;
import dev.holdfast.sandbox.support.SandboxException;
import dev.holdfast.sandbox.support.Threads;
import dev.holdfast.sandbox.template.Account;
import dev.holdfast.sandbox.template.Resource;
import dev.holdfast.sandbox.template.Stack;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;

/** Every function of the stack. Functions with the same CodeUri share a class loader. */
public final class Functions implements AutoCloseable {
    private static final int MAX_ENVIRONMENT_BYTES = 4_096;

    /**
     * For test suites. Loading and compiling the jars is most of a start, so the sandboxes of one JVM may share their
     * classes. Each still makes its own handlers. The jars are then read in place, and must not be rebuilt meanwhile.
     */
    private static final boolean SHARES_CODE = Boolean.getBoolean("holdfast.shareCode");

    private static final Map<Path, CodeLoader> SHARED = new ConcurrentHashMap<>();

    private final Stack stack;
    private final ExecutorService threads = Threads.pool("function");
    private final Map<Path, CodeLoader> loaders = new HashMap<>();
    private final List<LambdaFunction> all = new ArrayList<>();

    /** Copies the jars to {@code codeFolder}, so that a rebuild cannot change them under a running sandbox */
    public Functions(Stack stack, Path codeFolder, Log log) {
        this.stack = stack;
        for (Resource function : stack.resources(Resource.FUNCTION)) {
            Path code = codeOf(function);
            if (!Files.exists(code)) {
                throw new SandboxException(
                        "The code of " + function.id() + " is missing: " + code + ". Build it with mvn package.");
            }
            CodeLoader loader = SHARES_CODE
                    ? SHARED.computeIfAbsent(code, Functions::load)
                    : loaders.computeIfAbsent(
                            code, path -> load(copied(path, codeFolder.resolve(function.id() + ".jar"))));
            all.add(new LambdaFunction(function, loader, threads, log));
        }
    }

    private Path codeOf(Resource function) {
        return stack.folder().resolve(function.property("CodeUri").asText()).normalize();
    }

    private static Path copied(Path code, Path copy) {
        if (Files.isDirectory(code)) return code;
        try {
            Files.createDirectories(requireNonNull(copy.getParent()));
            return Files.copy(code, copy, StandardCopyOption.REPLACE_EXISTING);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static CodeLoader load(Path code) {
        try {
            return new CodeLoader(code);
        } catch (MalformedURLException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Constructs all handlers in parallel. As with SnapStart, one that cannot start fails the deployment. */
    public CompletableFuture<Void> initialize(Clock clock) {
        return CompletableFuture.allOf(all.stream()
                .map(function -> function.initialize(environment(function.resource()), clock))
                .toArray(CompletableFuture[]::new));
    }

    public List<LambdaFunction> all() {
        return List.copyOf(all);
    }

    /** By logical id, for running a function in a process of its own. */
    public Map<String, FunctionSpec> specs() {
        var specs = new LinkedHashMap<String, FunctionSpec>();
        for (Resource function : stack.resources(Resource.FUNCTION)) {
            specs.put(
                    function.id(),
                    new FunctionSpec(
                            codeOf(function).toString(),
                            function.property("Handler").asText(),
                            function.property("Timeout").asInt(3),
                            environment(function)));
        }
        return specs;
    }

    private Map<String, String> environment(Resource function) {
        JsonNode variables = function.property("Environment").path("Variables");
        if (variables.toString().getBytes(UTF_8).length > MAX_ENVIRONMENT_BYTES) {
            throw new SandboxException("The environment of " + function.id() + " is over Lambda's limit of 4 KB.");
        }
        var environment = new HashMap<String, String>();
        variables.forEachEntry((name, value) -> environment.put(name, value.asText()));
        environment.put("AWS_REGION", Account.REGION);
        environment.put("AWS_LAMBDA_FUNCTION_NAME", function.name());
        environment.put("AWS_ACCESS_KEY_ID", LambdaFunction.accessKey(function));
        environment.put("AWS_SECRET_ACCESS_KEY", "sandbox");
        for (String service : List.of("DYNAMODB", "SQS", "SECRETS_MANAGER")) {
            environment.putIfAbsent(
                    "AWS_ENDPOINT_URL_" + service, stack.endpoints().awsUrl());
        }
        return Map.copyOf(environment);
    }

    @Override
    public void close() throws IOException {
        Threads.stop(threads);
        for (CodeLoader loader : loaders.values()) loader.close();
    }
}
