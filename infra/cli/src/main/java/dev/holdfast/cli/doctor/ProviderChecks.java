package dev.holdfast.cli.doctor;

import dev.holdfast.providers.ProviderFailure;
import dev.holdfast.providers.RetrySettings;
import dev.holdfast.providers.requestnetwork.RequestClient;
import dev.holdfast.providers.shkeeper.Coin;
import dev.holdfast.providers.shkeeper.ShkeeperClient;
import dev.holdfast.runtime.config.Environment;
import dev.holdfast.runtime.config.Secrets;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;

/** Tries each credential with a call that changes nothing. */
record ProviderChecks(Environment settings, Secrets secrets, Report report) {
    private static final String SHKEEPER = "SHKeeper";
    private static final String REQUEST = "Request Network";
    private static final String UNKNOWN_REQUEST = "01" + "0".repeat(64);

    void run() {
        settings.optional("SHKEEPER_URL")
                .ifPresent(url ->
                        report.passUnlessFound(SHKEEPER, "It accepts the API key and the login", () -> shkeeper(url)));
        settings.optional("REQUEST_NETWORK_URL")
                .ifPresent(url -> report.passUnlessFound(REQUEST, "It accepts the credentials", () -> request(url)));
    }

    private void shkeeper(String url) {
        UnaryOperator<String> secret = secrets.derivedWithShkeeperLogin("PROVIDER_SECRET_ID", values -> values)
                .get();
        attempt(SHKEEPER, "ShkeeperUrl", "ShkeeperApiKey", () -> {
            var client = new ShkeeperClient(
                    new ShkeeperClient.Settings(
                            url,
                            secret.apply("shkeeperApiKey"),
                            secret.apply("shkeeperUsername"),
                            secret.apply("shkeeperPassword")),
                    RetrySettings.DEFAULT,
                    Clock.systemUTC());
            List<Coin> coins = client.coins();
            if (coins.isEmpty()) {
                report.find(SHKEEPER, "It offers no coin", "Enable a wallet in SHKeeper, and wait for it to sync.");
                return;
            }
            var unused = client.payoutStatus(coins.get(0), "doctor");
            attempt(
                    SHKEEPER,
                    "ShkeeperUrl",
                    "ShkeeperUsername and ShkeeperPassword",
                    () -> client.task(coins.get(0), "doctor"));
        });
    }

    private void request(String url) {
        UnaryOperator<String> secret = lines("PROVIDER_SECRET_ID");
        attempt(REQUEST, "RequestNetworkUrl", "RequestNetworkApiKey or RequestNetworkClientId", () -> {
            var client = new RequestClient(
                    new RequestClient.Settings(
                            url, secret.apply("requestNetworkApiKey"), secret.apply("requestNetworkClientId"), 1),
                    RetrySettings.DEFAULT,
                    Clock.systemUTC());
            var unused = client.status(UNKNOWN_REQUEST);
        });
        if (lines("INBOUND_SECRET_ID").apply("requestNetworkWebhookSecret").isBlank()) {
            report.find(
                    REQUEST,
                    "Its webhooks cannot be verified, so payments wait for the poller and the reconciler",
                    "Register the webhook with Request Network, and set RequestNetworkWebhookSecret.");
        }
    }

    /** Only the kind of a failure is shown, since a provider's own words may echo a credential. */
    private void attempt(String provider, String url, String credentials, Runnable call) {
        try {
            call.run();
        } catch (ProviderFailure failure) {
            if (failure.kind() == ProviderFailure.Kind.UNAUTHORIZED) {
                report.find(
                        provider,
                        "It does not accept " + credentials,
                        "Copy them from the provider, and deploy again.");
            } else {
                report.find(
                        provider,
                        "A call failed: "
                                + failure.kind().name().toLowerCase(Locale.ROOT).replace('_', ' '),
                        "Check " + url + ", and that the provider is up and open to the internet.");
            }
        } catch (IllegalArgumentException unusable) {
            report.find(
                    provider, "Its settings are incomplete or malformed", "Check " + url + " and " + credentials + ".");
        }
    }

    private UnaryOperator<String> lines(String idVariable) {
        return secrets.derived(idVariable, values -> values).get();
    }
}
