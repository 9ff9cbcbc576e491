package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.text;
import static dev.holdfast.e2e.Answers.texts;
import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class QuoteTest {

    @AutoClose
    private static final Market market = Market.start();

    @AfterEach
    void restoreThePeg() {
        market.bsc.setFeed("USDT", BigInteger.valueOf(100_000_000));
    }

    @Test
    void aTokenUnderItsPegRaisesTheAmountAndTheQuoteStaysAsMade() {
        market.bsc.setFeed("USDT", BigInteger.valueOf(99_000_000));
        Deal deal = new Deal(market).register("100", "EUR").intend(Map.of());
        restoreThePeg();

        JsonNode quote = deal.payment().path("quote");

        assertThat(texts(quote, "fxRate", "invoiceUSD", "tokenPriceUsd", "settleAmount", "depegAdjustmentBps"))
                .containsExactly("1.1", "110", "0.99", "111.111112", "101");
        assertThat(text(deal.askForIntent(Map.of()), "amount")).isEqualTo("111.111112");
    }

    @Test
    void aCurrencyWithoutAFeedOnThePayingChainUsesAnotherChains() {
        Deal deal = new Deal(market).register("1000", "try").intend(Map.of());

        assertThat(deal.intent.path("amount").asText()).isEqualTo("25");
        assertThat(deal.payment().at("/quote/fxSource").asText()).isEqualTo("chainlink:ethereum");
    }

    @Test
    void aBadFeedStopsConvertedPricesButNotOnesInTheTokenItself() {
        Deal converted = market.order("100");
        market.bsc.setFeed("USDT", BigInteger.valueOf(90_000_000));
        assertRefused(converted.askForIntent(Map.of()), 503, "token_depegged");
        market.bsc.setFeed("USDT", BigInteger.valueOf(-1));
        assertRefused(converted.askForIntent(Map.of()), 503, "price_invalid");
        market.bsc.setFeed(
                "USDT", BigInteger.valueOf(100_000_000), market.bsc.time().minus(Duration.ofDays(3)));
        assertRefused(converted.askForIntent(Map.of()), 503, "price_stale");

        Deal inTokens =
                new Deal(market).register("100.123456789012345678", "USDT").intend(Map.of());

        assertThat(inTokens.buyer().get(inTokens.path("")).body()).contains("\"amount\":100.123456789012345678,");
    }
}
