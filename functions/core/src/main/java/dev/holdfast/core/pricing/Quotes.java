package dev.holdfast.core.pricing;

import dev.holdfast.core.Policy;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.Chains;
import dev.holdfast.core.money.Asset;
import dev.holdfast.core.money.Decimals;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Offer;
import dev.holdfast.core.order.Quote;
import dev.holdfast.core.provider.PaymentProvider;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;

/** Prices an offer in a token so that the seller is whole. */
public final class Quotes {
    private static final int RAW_DECIMALS = 18;
    /** A millionth of a bitcoin is too coarse a step. */
    private static final int COIN_DECIMALS = 8;

    private final Chains chains;
    private final Rates rates;
    private final int maxDepegBps;

    public Quotes(Chains chains, Policy.Pricing policy) {
        this.chains = chains;
        this.rates = new Rates(chains, policy.fixedRates());
        this.maxDepegBps = policy.maxDepegBps();
    }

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
        if (offer.currency().equals(asset.token())) {
            return new Quote(
                    BigDecimal.ONE,
                    "none",
                    BigDecimal.ONE,
                    "none",
                    offer.amount(),
                    asset.exactly(offer.amount(), "amount"),
                    chainId,
                    now);
        }
        Rates.Rate fx = rates.of(offer.currency(), asset.network(), now);
        Rates.Rate token = rates.of(asset.token(), asset.network(), now);
        requireNearPeg(asset, token);
        return convert(offer, asset, fx, token, chainId, now);
    }

    /** For a coin that only a provider carries, and so only it has a price for. */
    public Quote atProvidersPrice(Offer offer, Asset asset, PaymentProvider provider, Instant now) {
        Rates.Rate coin = new Rates.Rate(
                provider.priceOf(asset).orElseThrow(), provider.id().id());
        if (offer.currency().equals(asset.token())) {
            return new Quote(
                    coin.usd(),
                    coin.source(),
                    coin.usd(),
                    coin.source(),
                    offer.amount(),
                    asset.exactly(offer.amount(), "amount"),
                    0,
                    now);
        }
        if (asset.isDollarToken()) requireNearPeg(asset, coin);
        return convert(offer, asset, rates.of(offer.currency(), asset.network(), now), coin, 0, now);
    }

    private void requireNearPeg(Asset asset, Rates.Rate token) {
        if (token.usd().subtract(BigDecimal.ONE).abs().movePointRight(4).compareTo(BigDecimal.valueOf(maxDepegBps))
                > 0) {
            throw Refusal.tryAgain(
                    "token_depegged",
                    "%s trades at %s USD, more than %d bps from its peg"
                            .formatted(asset.token(), token.usd().toPlainString(), maxDepegBps));
        }
    }

    private static Quote convert(Offer offer, Asset asset, Rates.Rate fx, Rates.Rate token, long chainId, Instant now) {
        int decimals = asset.isDollarToken() ? Money.PAYABLE_DECIMALS : COIN_DECIMALS;
        BigDecimal raw = offer.amount().multiply(fx.usd()).divide(token.usd(), RAW_DECIMALS, RoundingMode.UP);
        Money settle = asset.exactly(raw.setScale(Math.min(decimals, asset.decimals()), RoundingMode.UP), "amount");
        return new Quote(
                fx.usd(), fx.source(), token.usd(), token.source(), Decimals.trimmed(raw), settle, chainId, now);
    }
}
