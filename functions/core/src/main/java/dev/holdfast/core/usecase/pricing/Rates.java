package dev.holdfast.core.usecase.pricing;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.FeedReading;
import dev.holdfast.core.domain.chain.PriceFeed;
import dev.holdfast.core.domain.money.Decimals;
import dev.holdfast.core.domain.payin.Pricing.Rate;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;

/** Dollar prices, from the operator's table or from Chainlink feeds that are checked before they are believed. */
public record Rates(Chains chains, Map<String, BigDecimal> fixed) {
    private static final Duration HEARTBEAT_MARGIN = Duration.ofMinutes(15);
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(5);
    /** Feeds on an L2 need time to catch up after its sequencer was down. */
    private static final Duration SEQUENCER_GRACE = Duration.ofHours(1);

    boolean knows(String currency) {
        return currency.equals("USD")
                || fixed.containsKey(currency)
                || chains.all().stream().anyMatch(chain -> hasFeed(chain, currency));
    }

    /** Prefers the feed on the chain that is being paid on, since that chain has to be up anyway. */
    Rate of(String currency, String network, Instant now) {
        if (currency.equals("USD")) return new Rate(BigDecimal.ONE, "identity");
        BigDecimal rate = fixed.get(currency);
        if (rate != null) return new Rate(rate, "operator");
        Chain chain = Stream.concat(chains.find(network).stream(), chains.all().stream())
                .filter(candidate -> hasFeed(candidate, currency))
                .findFirst()
                .orElseThrow(() -> Refusal.conflict(
                        "price_unavailable", "No feed or operator-set rate gives the dollar price of " + currency));
        requireSequencerUp(chain, now);
        return new Rate(
                read(chain, chain.network().feed(currency).orElseThrow(), now),
                "chainlink:" + chain.network().name());
    }

    private static BigDecimal read(Chain chain, PriceFeed feed, Instant now) {
        FeedReading reading = chain.read(feed.address());
        String name = "The %s/USD feed on %s"
                .formatted(feed.currency(), chain.network().name());
        if (reading.answer().signum() <= 0) throw Refusal.tryAgain("price_invalid", name + " gives no positive price");
        if (reading.updatedAt().isBefore(now.minus(feed.heartbeat()).minus(HEARTBEAT_MARGIN))) {
            throw Refusal.tryAgain("price_stale", name + " was last updated at " + reading.updatedAt());
        }
        if (reading.updatedAt().isAfter(now.plus(CLOCK_SKEW))
                && reading.updatedAt().isAfter(chain.tip().head().time())) {
            throw Refusal.tryAgain("price_invalid", name + " is dated in the future");
        }
        return Decimals.trimmed(reading.answer());
    }

    private static void requireSequencerUp(Chain chain, Instant now) {
        Address feed = chain.network().sequencerFeed();
        if (feed != null
                && chain.sequencerUpSince(feed)
                        .filter(since -> since.plus(SEQUENCER_GRACE).isBefore(now))
                        .isEmpty()) {
            throw Refusal.tryAgain(
                    "price_stale",
                    "The sequencer of " + chain.network().name() + " is down or has only just come back");
        }
    }

    private static boolean hasFeed(Chain chain, String currency) {
        return chain.network().feed(currency).isPresent();
    }
}
