package dev.holdfast.webhooks;

import dev.holdfast.adapters.config.Environment;
import dev.holdfast.adapters.config.Secrets;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.providers.Verdict;
import dev.holdfast.providers.requestnetwork.RequestVerifier;
import dev.holdfast.providers.shkeeper.ShkeeperVerifier;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Each provider's signature check, under its current and its previous secret. With none set, nothing verifies. */
final class Verifiers {
    private static final String SECRET = "INBOUND_SECRET_ID";

    private final Supplier<RequestVerifier> request;
    private final Supplier<ShkeeperVerifier> shkeeper;

    Verifiers(Environment environment, Secrets secrets) {
        ShkeeperVerifier.BareKey bareKey = environment.flag("SHKEEPER_ACCEPT_BARE_KEY")
                ? ShkeeperVerifier.BareKey.ACCEPTED
                : ShkeeperVerifier.BareKey.REFUSED;
        this.request = secrets.derived(
                List.of(SECRET), secret -> new RequestVerifier(both(secret, "requestNetworkWebhookSecret")));
        this.shkeeper = secrets.derived(
                List.of(SECRET),
                secret -> new ShkeeperVerifier(
                        both(secret, "shkeeperApiKey"), both(secret, "shkeeperWebhookSecret"), bareKey));
    }

    Verdict verify(Provider provider, Map<String, String> headers, byte[] body, Instant now) {
        return provider == Provider.SHKEEPER
                ? shkeeper.get().verify(headers, body, now)
                : request.get().verify(headers, body);
    }

    private static List<String> both(UnaryOperator<String> secret, String name) {
        return List.of(secret.apply(name), secret.apply(name + "Previous"));
    }
}
