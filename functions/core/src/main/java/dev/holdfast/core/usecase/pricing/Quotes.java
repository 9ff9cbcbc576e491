package dev.holdfast.core.usecase.pricing;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.Quote;
import dev.holdfast.core.domain.payin.Pricing;
import dev.holdfast.core.domain.payin.Pricing.Rate;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.provider.PaymentProvider;
import java.time.Instant;

/** Finds the rates that an offer needs, and quotes it in a token. */
public record Quotes(Chains chains, Rates rates, int maxDepegBps) {
    /** Refuses an offer that no buyer could ever pay. */
    public void requirePayable(String currency, String field) {
        if (!rates.knows(currency)
                && chains.all().stream()
                        .allMatch(chain -> chain.network().findToken(currency).isEmpty())) {
            throw Refusal.badInput(
                    "unsupported_currency",
                    field,
                    currency + " is not USD, a listed token, or a currency with a feed or a set rate");
        }
    }

    public Quote quote(Offer offer, Chain chain, Asset asset, Instant now) {
        long chainId = chain.network().chainId();
        if (offer.currency().equals(asset.token())) return Pricing.asOffered(offer, asset, Rate.NONE, chainId, now);
        Rate fx = rates.of(offer.currency(), asset.network(), now);
        Rate token = rates.of(asset.token(), asset.network(), now);
        Pricing.requireNearPeg(asset, token, maxDepegBps);
        return Pricing.convert(offer, asset, fx, token, chainId, now);
    }

    /** For a coin that only a provider carries, and so only it has a price for. */
    public Quote atProvidersPrice(Offer offer, Asset asset, PaymentProvider provider, Instant now) {
        Rate coin =
                new Rate(provider.priceOf(asset).orElseThrow(), provider.id().id());
        if (offer.currency().equals(asset.token())) return Pricing.asOffered(offer, asset, coin, 0, now);
        if (asset.isDollarToken()) Pricing.requireNearPeg(asset, coin, maxDepegBps);
        return Pricing.convert(offer, asset, rates.of(offer.currency(), asset.network(), now), coin, 0, now);
    }
}
