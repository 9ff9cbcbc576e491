package dev.holdfast.runtime.config;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Secrets Manager, read on first use and again every few minutes, so that a rotation takes effect by itself. */
public final class Secrets {
    private static final Duration LIFE = Duration.ofMinutes(5);
    private static final String SHKEEPER_LOGIN = "SHKEEPER_LOGIN_SECRET_ID";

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
     * Something built from a secret of {@code name=value} lines, and built again when it changes. A name that is not
     * there reads as empty.
     */
    public <T> Supplier<T> derived(String idVariable, Function<UnaryOperator<String>, T> build) {
        return derivedFrom(() -> get(idVariable), build);
    }

    /** With SHKeeper's admin login as well. Only some functions are given that, and for the rest it reads as empty. */
    public <T> Supplier<T> derivedWithShkeeperLogin(String idVariable, Function<UnaryOperator<String>, T> build) {
        return derivedFrom(
                () -> get(idVariable) + "\n"
                        + (environment.optional(SHKEEPER_LOGIN).isPresent() ? get(SHKEEPER_LOGIN) : ""),
                build);
    }

    private static <T> Supplier<T> derivedFrom(Supplier<String> lines, Function<UnaryOperator<String>, T> build) {
        AtomicReference<Map.Entry<String, T>> built = new AtomicReference<>();
        return () -> {
            String secret = lines.get();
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
