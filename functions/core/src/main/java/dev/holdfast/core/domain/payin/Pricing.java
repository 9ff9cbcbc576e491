package dev.holdfast.core.domain.payin;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Decimals;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Offer;
import dev.holdfast.core.domain.order.Quote;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;

/** Prices an offer in a token so that the seller is whole. */
public final class Pricing {
    private static final int RAW_DECIMALS = 18;

    /** A millionth of a bitcoin is too coarse a step. */
    private static final int COIN_DECIMALS = 8;

    private Pricing() {}

    /** Dollars per unit, and who says so. */
    public record Rate(BigDecimal usd, String source) {
        public static final Rate NONE = new Rate(BigDecimal.ONE, "none");
    }

    /** An offer that is priced in the token itself is taken as it stands. */
    public static Quote asOffered(Offer offer, Asset asset, Rate rate, long chainId, Instant now) {
        Money price = asset.exactly(offer.amount(), "amount");
        return new Quote(rate.usd(), rate.source(), rate.usd(), rate.source(), offer.amount(), price, chainId, now);
    }

    public static Quote convert(Offer offer, Asset asset, Rate fx, Rate token, long chainId, Instant now) {
        int decimals = asset.isDollarToken() ? Money.PAYABLE_DECIMALS : COIN_DECIMALS;
        BigDecimal raw = offer.amount().multiply(fx.usd()).divide(token.usd(), RAW_DECIMALS, RoundingMode.UP);
        Money settle = asset.exactly(raw.setScale(Math.min(decimals, asset.decimals()), RoundingMode.UP), "amount");
        return new Quote(
                fx.usd(), fx.source(), token.usd(), token.source(), Decimals.trimmed(raw), settle, chainId, now);
    }

    public static void requireNearPeg(Asset asset, Rate token, int maxDepegBps) {
        if (token.usd().subtract(BigDecimal.ONE).abs().movePointRight(4).compareTo(BigDecimal.valueOf(maxDepegBps))
                > 0) {
            throw Refusal.tryAgain(
                    "token_depegged",
                    "%s trades at %s USD, more than %d bps from its peg"
                            .formatted(asset.token(), token.usd().toPlainString(), maxDepegBps));
        }
    }
}
