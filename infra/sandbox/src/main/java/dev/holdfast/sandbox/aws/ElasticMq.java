package dev.holdfast.sandbox.aws;

import com.typesafe.config.ConfigFactory;
import dev.holdfast.sandbox.template.Account;
import java.net.URI;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.pekko.actor.ActorSystem;
import org.elasticmq.NodeAddress;
import org.elasticmq.rest.sqs.SQSRestServerBuilder;

/** ElasticMQ, in this JVM and in memory. */
public final class ElasticMq implements AutoCloseable {
    // The sandbox decides the order of shutdown, and a slower timer keeps an idle sandbox off the CPU.
    private static final String SETTINGS = """
            pekko.loglevel = OFF
            pekko.stdout-loglevel = OFF
            pekko.daemonic = on
            pekko.jvm-exit-on-fatal-error = off
            pekko.jvm-shutdown-hooks = off
            pekko.coordinated-shutdown.run-by-jvm-shutdown-hook = off
            pekko.scheduler.tick-duration = 50ms
            pekko.http.server.parsing.illegal-header-warnings = off
            """;

    private final ActorSystem actors;
    private final URI url;

    /** The queue URLs that it hands out name {@code frontPort}. */
    public ElasticMq(int frontPort) {
        actors = ActorSystem.create(
                "elasticmq", ConfigFactory.parseString(SETTINGS).withFallback(ConfigFactory.load()));
        int port = SQSRestServerBuilder.withActorSystem(actors)
                .withInterface("127.0.0.1")
                .withDynamicPort()
                .withServerAddress(new NodeAddress("http", "127.0.0.1", frontPort, ""))
                .withAWSRegion(Account.REGION)
                .withAWSAccountId(Account.ID)
                .start()
                .waitUntilStarted()
                .localAddress()
                .getPort();
        url = URI.create("http://127.0.0.1:" + port + "/");
    }

    public URI url() {
        return url;
    }

    @Override
    public void close() throws InterruptedException, ExecutionException, TimeoutException {
        var unused = actors.terminate();
        actors.getWhenTerminated().toCompletableFuture().get(5, TimeUnit.SECONDS);
    }
}
