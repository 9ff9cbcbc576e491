package dev.holdfast.runtime.config;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Secrets Manager, read on first use and again every few minutes, so that a rotation takes effect by itself. */
public final class Secrets {
    private static final Duration LIFE = Duration.ofMinutes(5);

    private final AwsClients aws;
    private final Environment environment;
    private final InstantSource clock;
    private final Map<String, Fetched> cache = new HashMap<>();

    private record Fetched(String value, Instant until) {}

    public Secrets(AwsClients aws, Environment environment, InstantSource clock) {
        this.aws = aws;
        this.environment = environment;
        this.clock = clock;
    }

    /** The secret whose id is in the environment variable {@code idVariable}. */
    public synchronized String get(String idVariable) {
        Instant now = clock.instant();
        Fetched fetched = cache.get(idVariable);
        if (fetched == null || now.isAfter(fetched.until())) {
            String value = aws.secretsManager()
                    .getSecretValue(request -> request.secretId(environment.required(idVariable)))
                    .secretString();
            fetched = new Fetched(value, now.plus(LIFE));
            cache.put(idVariable, fetched);
        }
        return fetched.value();
    }

    /**
     * Something built from secrets of {@code name=value} lines, and built again when they change. A name that is not
     * there reads as empty, and so does all of a secret that this function has not been given.
     */
    public <T> Supplier<T> derived(List<String> idVariables, Function<UnaryOperator<String>, T> build) {
        AtomicReference<Map.Entry<String, T>> built = new AtomicReference<>();
        return () -> {
            String secret = idVariables.stream()
                    .filter(id -> environment.optional(id).isPresent())
                    .map(this::get)
                    .collect(Collectors.joining("\n"));
            return built.updateAndGet(last -> last != null && last.getKey().equals(secret)
                            ? last
                            : Map.entry(secret, build.apply(name -> valueOf(name, secret))))
                    .getValue();
        };
    }

    private static String valueOf(String name, String secret) {
        return secret.lines()
                .filter(line -> line.startsWith(name + "="))
                .map(line -> line.substring(name.length() + 1))
                .findFirst()
                .orElse("");
    }
}
