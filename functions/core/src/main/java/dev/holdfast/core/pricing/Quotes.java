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
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;

/** Prices an offer in a token so that the seller is whole. */
public final class Quotes {
    private static final int RAW_DECIMALS = 18;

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
        Rates.Rate fx = rates.of(offer.currency(), chain, now);
        Rates.Rate token = rates.of(asset.token(), chain, now);
        if (token.usd().subtract(BigDecimal.ONE).abs().movePointRight(4).compareTo(BigDecimal.valueOf(maxDepegBps))
                > 0) {
            throw Refusal.tryAgain(
                    "token_depegged",
                    "%s trades at %s USD, more than %d bps from its peg"
                            .formatted(asset.token(), token.usd().toPlainString(), maxDepegBps));
        }
        BigDecimal raw = offer.amount().multiply(fx.usd()).divide(token.usd(), RAW_DECIMALS, RoundingMode.UP);
        Money settle = asset.exactly(
                raw.setScale(Math.min(Money.PAYABLE_DECIMALS, asset.decimals()), RoundingMode.UP), "amount");
        return new Quote(
                fx.usd(), fx.source(), token.usd(), token.source(), Decimals.trimmed(raw), settle, chainId, now);
    }
}
