package dev.holdfast.sandbox;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.type.TypeReference;
import dev.holdfast.providers.RetrySettings;
import dev.holdfast.providers.requestnetwork.RequestClient;
import dev.holdfast.providers.shkeeper.ShkeeperClient;
import dev.holdfast.sandbox.client.SandboxClient;
import dev.holdfast.sandbox.providers.Ids;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.servers.Abi;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** A sandbox on providers.yaml, with the service's own clients pointed at its simulators. */
final class ProviderStack implements AutoCloseable {
    static final RetrySettings PATIENCE =
            new RetrySettings(Duration.ofSeconds(30), 2, Duration.ofMillis(1), 5, Duration.ofHours(1));
    private static ProviderStack shared;

    record Webhook(Map<String, String> headers, String body) {
        byte[] bytes() {
            return body.getBytes(UTF_8);
        }
    }

    final Sandbox sandbox;
    final SandboxInfo info;
    final SandboxClient client;

    ProviderStack(SandboxOptions options) {
        sandbox = Sandbox.start(options);
        info = sandbox.info();
        client = new SandboxClient(info);
    }

    /** With every switch back in place, and no webhook left over from another test. */
    static synchronized ProviderStack shared() {
        if (shared == null) {
            shared = new ProviderStack(options());
            Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
        }
        shared.client.shkeeper().reset();
        shared.client.requestNetwork().reset();
        shared.answerWebhooksWith(202);
        shared.client.awaitIdle();
        return shared;
    }

    static SandboxOptions options() {
        return NotesStack.options("providers.yaml");
    }

    ShkeeperClient shkeeper(RetrySettings patience, Clock clock) {
        SandboxInfo.ShkeeperInfo at = info.shkeeper();
        return new ShkeeperClient(
                new ShkeeperClient.Settings(at.url(), at.apiKey(), at.username(), at.password()), patience, clock);
    }

    RequestClient requestNetwork(int callsPerSecond) {
        SandboxInfo.RequestNetworkInfo at = info.requestNetwork();
        return new RequestClient(
                new RequestClient.Settings(at.url(), at.apiKey(), at.clientId(), callsPerSecond),
                PATIENCE,
                Clock.systemUTC());
    }

    String callbackUrl() {
        return info.apiUrl() + "/api/payment/shkeeper/webhook";
    }

    void answerWebhooksWith(int status) {
        client.root().put("/inbox", Integer.toString(status)).expect(status);
    }

    /** What has arrived about an id, once whatever is due has been delivered. */
    List<Webhook> webhooks(String id) {
        client.awaitIdle();
        return Json.MAPPER
                .convertValue(
                        client.root().get("/inbox").json().path("received"), new TypeReference<List<Webhook>>() {})
                .stream()
                .filter(webhook -> webhook.body().contains(id))
                .toList();
    }

    static String newAddress() {
        return Abi.address(Ids.hex(20));
    }

    @Override
    public void close() {
        sandbox.close();
    }
}
