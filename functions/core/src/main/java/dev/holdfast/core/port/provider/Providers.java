package dev.holdfast.core.port.provider;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.order.Provider;
import dev.holdfast.core.domain.policy.Routing;
import dev.holdfast.core.port.chain.Chains;
import java.time.Instant;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Every rail. The settings choose among them for new payments only; an existing one names its own. */
public final class Providers {
    private final Map<Provider, PaymentProvider> byId = new EnumMap<>(Provider.class);
    private final Routing routing;

    public Providers(Chains chains, List<PaymentProvider> outside, Routing routing) {
        Stream.concat(Stream.of(new DepositAddressRail(chains), new EscrowWalletRail(chains)), outside.stream())
                .forEach(provider -> byId.put(provider.id(), provider));
        this.routing = routing;
    }

    public Collection<PaymentProvider> all() {
        return Collections.unmodifiableCollection(byId.values());
    }

    public PaymentProvider get(Provider id) {
        PaymentProvider provider = byId.get(id);
        if (provider == null) throw notConfigured(id);
        return provider;
    }

    /** The first of the buyer's rails that is in service and carries the asset; failing that, our own. */
    public Provider chooseFor(String buyerId, String network, String token, Instant now) {
        return routing.preferenceOf(buyerId).stream()
                .filter(id -> !routing.isRetired(id, now) && carries(get(id), network, token))
                .findFirst()
                .orElse(Provider.SCANNER);
    }

    public void requireInService(Provider id, Instant now) {
        if (routing.isRetired(id, now)) throw Refusal.conflict("provider_retired", id.id() + " takes no new payments");
    }

    public List<ReferencedTransfer> referencesIn(Network network, Receipt receipt) {
        if (!receipt.succeeded()) return List.of();
        return byId.values().stream()
                .flatMap(provider -> provider.referencesIn(network, receipt).stream())
                .toList();
    }

    public static Refusal notConfigured(Provider id) {
        return Refusal.tryAgain("provider_not_configured", id.id() + " is not configured");
    }

    private static boolean carries(PaymentProvider provider, String network, String token) {
        try {
            provider.assetOf(network, token);
            return true;
        } catch (Refusal unsupported) {
            return false;
        }
    }
}
