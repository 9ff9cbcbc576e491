package dev.holdfast.store;

import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.localstack.LocalStackContainer;

/** One container for all contracts. Testcontainers removes it when the JVM ends. */
public final class LocalStack {
    public static final String IS_AVAILABLE = "dev.holdfast.store.LocalStack#isAvailable";

    /** The last release that starts without a licence token. */
    private static final String IMAGE = "localstack/localstack:4.14.0";

    private static LocalStackContainer container;

    private LocalStack() {}

    /** Testcontainers is asked only where there is a sign of Docker, since its search is slow and noisy. */
    static boolean isAvailable() {
        boolean named = !System.getenv().getOrDefault("DOCKER_HOST", "").isBlank();
        boolean socket = Stream.of(
                        Path.of("/var/run/docker.sock"),
                        Path.of(System.getProperty("user.home"), ".docker/run/docker.sock"))
                .anyMatch(Files::exists);
        boolean available = (named || socket) && DockerClientFactory.instance().isDockerAvailable();
        if (!available) System.out.println("Skipped a contract on " + IMAGE + ": there is no Docker here.");
        return available;
    }

    public static synchronized URI url() {
        if (container == null) {
            // Dynamic queue URLs name the address that the client used, which has Docker's random port.
            container = new LocalStackContainer(IMAGE)
                    .withServices("dynamodb", "sqs")
                    .withEnv("SQS_ENDPOINT_STRATEGY", "dynamic");
            container.start();
        }
        return container.getEndpoint();
    }
}
