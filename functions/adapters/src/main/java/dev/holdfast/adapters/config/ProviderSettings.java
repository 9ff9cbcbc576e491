package dev.holdfast.adapters.config;

import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.policy.Routing;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.providers.Patience;
import dev.holdfast.providers.rails.RequestRail;
import dev.holdfast.providers.rails.ShkeeperRail;
import dev.holdfast.providers.requestnetwork.RequestClient;
import dev.holdfast.providers.shkeeper.ShkeeperClient;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads which providers are configured and who gets which. A provider is enabled by giving its URL. */
public final class ProviderSettings {
    private static final String SECRET = "PROVIDER_SECRET_ID";
    private static final String SHKEEPER_LOGIN = "SHKEEPER_LOGIN_SECRET_ID";

    private final Routing routing;
    private final RequestRail.Checkout checkout;
    private final @Nullable Supplier<RequestClient> request;
    private final ShkeeperRail shkeeper;

    public ProviderSettings(Environment environment, Secrets secrets, Clock clock) {
        this.routing = new Routing(
                provider(environment, "DEFAULT_PROVIDER"),
                provider(environment, "SECOND_PROVIDER"),
                environment.wholeNumber("SECOND_PROVIDER_PERCENT"),
                environment
                        .optional("SHKEEPER_CUTOFF")
                        .map(text -> Environment.parse(
                                "SHKEEPER_CUTOFF",
                                text,
                                ProviderSettings::moment,
                                "a date such as 2027-03-01, or a time in UTC"))
                        .map(cutoff -> Map.of(Provider.SHKEEPER, cutoff))
                        .orElse(Map.of()));
        this.checkout = environment.required("REQUEST_NETWORK_CHECKOUT").equals("hosted")
                ? RequestRail.Checkout.HOSTED
                : RequestRail.Checkout.IN_HOUSE;
        int callsPerSecond = environment.wholeNumber("REQUEST_NETWORK_CALLS_PER_SECOND");
        this.request = environment
                .optional("REQUEST_NETWORK_URL")
                .map(url -> secrets.derived(
                        List.of(SECRET),
                        secret -> new RequestClient(
                                new RequestClient.Settings(
                                        url,
                                        secret.apply("requestNetworkApiKey"),
                                        secret.apply("requestNetworkClientId"),
                                        callsPerSecond),
                                Patience.DEFAULT,
                                clock)))
                .orElse(null);
        this.shkeeper = new ShkeeperRail(
                environment
                        .optional("SHKEEPER_URL")
                        .map(url -> secrets.derived(
                                List.of(SECRET, SHKEEPER_LOGIN),
                                secret -> new ShkeeperClient(
                                        new ShkeeperClient.Settings(
                                                url,
                                                secret.apply("shkeeperApiKey"),
                                                secret.apply("shkeeperUsername"),
                                                secret.apply("shkeeperPassword")),
                                        Patience.DEFAULT,
                                        clock)))
                        .orElse(null),
                environment.decimal("SHKEEPER_NETWORK_FEE"));
    }

    public Providers on(Chains chains) {
        return new Providers(chains, List.of(new RequestRail(chains, request, checkout), shkeeper), routing);
    }

    public ShkeeperRail shkeeper() {
        return shkeeper;
    }

    private static Provider provider(Environment environment, String name) {
        Provider provider = Environment.parse(
                name,
                environment.required(name),
                text -> Provider.named(text).orElseThrow(IllegalArgumentException::new),
                "a provider");
        String url = provider == Provider.SHKEEPER ? "SHKEEPER_URL" : "REQUEST_NETWORK_URL";
        if (provider != Provider.SCANNER && environment.optional(url).isEmpty()) {
            throw new IllegalArgumentException(
                    "The setting " + name + " names " + provider.id() + ", which has no URL");
        }
        return provider;
    }

    private static Instant moment(String text) {
        try {
            return text.contains("T")
                    ? Instant.parse(text)
                    : LocalDate.parse(text).atStartOfDay(ZoneOffset.UTC).toInstant();
        } catch (DateTimeParseException malformed) {
            throw new IllegalArgumentException(malformed);
        }
    }
}
