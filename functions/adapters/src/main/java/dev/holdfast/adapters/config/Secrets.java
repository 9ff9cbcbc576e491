package dev.holdfast.adapters.config;

import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;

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
}
