package dev.holdfast.sandbox;

import dev.holdfast.sandbox.aws.Secrets;
import dev.holdfast.sandbox.providers.Call;
import dev.holdfast.sandbox.providers.Router;
import dev.holdfast.sandbox.providers.Simulator;
import dev.holdfast.sandbox.providers.SimulatorContext;
import dev.holdfast.sandbox.providers.requestnetwork.RequestNetwork;
import dev.holdfast.sandbox.providers.shkeeper.Shkeeper;
import dev.holdfast.sandbox.support.Log;
import dev.holdfast.sandbox.support.Reply;
import dev.holdfast.sandbox.support.Requests;
import dev.holdfast.sandbox.support.Threads;
import dev.holdfast.sandbox.support.Tokens;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.eclipse.jetty.server.Request;

/** Both providers, as the sandbox sees them. */
final class Simulators implements AutoCloseable {
    private static final int SECRET_LENGTH = 32;

    private final Simulator<Shkeeper> shkeeper;
    private final Simulator<RequestNetwork> requestNetwork;
    private final SandboxInfo.ShkeeperInfo shkeeperInfo;
    private final SandboxInfo.RequestNetworkInfo requestNetworkInfo;
    private final Router shortcuts;
    private final Log log;

    /**
     * @param chosen the user's template parameters. A credential among them is the one that its simulator expects.
     * @param secrets where generated credentials are kept
     */
    Simulators(SimulatorContext context, String escrow, Map<String, String> chosen, Path secrets, Tokens tokens) {
        UnaryOperator<String> credential = name -> {
            String given = chosen.getOrDefault(name, "");
            // A key that is being rotated is a list, with the current one first.
            String current = name.endsWith("Password") ? given : given.split(",", -1)[0].strip();
            return current.isEmpty() ? Secrets.generated(secrets.resolve(name), SECRET_LENGTH) : current;
        };
        var admin = new Shkeeper.Credentials(
                credential.apply("ShkeeperApiKey"),
                chosen.getOrDefault("ShkeeperUsername", "admin"),
                credential.apply("ShkeeperPassword"));
        var platform = new RequestNetwork.Credentials(
                credential.apply("RequestNetworkApiKey"),
                credential.apply("RequestNetworkClientId"),
                credential.apply("RequestNetworkWebhookSecret"));

        log = context.log();
        shkeeper = new Simulator<>(
                "shkeeper", context, (own, switches, sender) -> new Shkeeper(own, admin, switches, sender));
        requestNetwork = new Simulator<>(
                "request-network",
                context,
                (own, switches, sender) -> new RequestNetwork(own, platform, escrow, switches, sender));
        shkeeperInfo = new SandboxInfo.ShkeeperInfo(shkeeper.url(), admin.apiKey(), admin.username(), admin.password());
        requestNetworkInfo = new SandboxInfo.RequestNetworkInfo(
                requestNetwork.url(), platform.apiKey(), platform.clientId(), platform.webhookSecret());
        shortcuts = new Shortcuts(shkeeper.provider(), shkeeper.url(), context, tokens).routes();
    }

    SandboxInfo.ShkeeperInfo shkeeper() {
        return shkeeperInfo;
    }

    SandboxInfo.RequestNetworkInfo requestNetwork() {
        return requestNetworkInfo;
    }

    /** Values for whichever of these parameters the template declares. */
    Map<String, String> parameters() {
        return Map.of(
                "ShkeeperUrl", shkeeperInfo.url(),
                "ShkeeperApiKey", shkeeperInfo.apiKey(),
                "ShkeeperUsername", shkeeperInfo.username(),
                "ShkeeperPassword", shkeeperInfo.password(),
                "RequestNetworkUrl", requestNetworkInfo.url(),
                "RequestNetworkApiKey", requestNetworkInfo.apiKey(),
                "RequestNetworkClientId", requestNetworkInfo.clientId(),
                "RequestNetworkWebhookSecret", requestNetworkInfo.webhookSecret());
    }

    /** Looks at the chains and delivers the webhooks that are due. */
    void catchUp() {
        shkeeper.catchUp();
        requestNetwork.catchUp();
    }

    /** Goes on every second, until what it returns is closed. */
    @SuppressWarnings("FutureReturnValueIgnored") // The task reports its own failures.
    AutoCloseable keepCatchingUp() {
        ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(Threads.named("providers"));
        timer.scheduleWithFixedDelay(this::catchUpOrLog, 1, 1, TimeUnit.SECONDS);
        return () -> Threads.stop(timer);
    }

    /** Empty unless the request is for a simulator's controls or for one of the sandbox's own API routes. */
    Optional<Reply> answer(Request request) throws IOException {
        String path = Requests.rawPath(request);
        for (Simulator<?> simulator : List.of(shkeeper, requestNetwork)) {
            if (path.startsWith(simulator.prefix())) return Optional.of(simulator.control(Call.read(request)));
        }
        return Shortcuts.covers(path) ? Optional.of(shortcuts.answer(Call.read(request))) : Optional.empty();
    }

    private void catchUpOrLog() {
        try {
            catchUp();
        } catch (RuntimeException e) {
            log.problem("providers", "The simulators could not catch up with the chains", e);
        }
    }

    @Override
    public void close() {
        try (shkeeper) {
            requestNetwork.close();
        }
    }
}
