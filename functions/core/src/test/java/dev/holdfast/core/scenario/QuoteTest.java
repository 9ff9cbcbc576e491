package dev.holdfast.core.scenario;

import static dev.holdfast.core.scenario.Market.BUYERS_WALLET;
import static dev.holdfast.core.scenario.Market.USDT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.holdfast.core.domain.chain.FeedReading;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.memory.Networks;
import dev.holdfast.core.port.chain.ChainUnavailable;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuoteTest extends Scenario {
    @Test
    void aTokenUnderItsPegRaisesTheAmountRoundedUpToSixDecimals() {
        price("bsc", "USDT", "0.99", Duration.ZERO);
        var order = market.checkout("100", "USD", USDT);
        var quote = order.now().terms().quote();
        assertThat(quote.rawSettleAmount()).isEqualTo("101.010101010101010102");
        assertThat(quote.depegSource()).isEqualTo("chainlink:bsc");
        price("bsc", "USDT", "1", Duration.ZERO);
        order.buyerPays("101.010101")
                .is("pending", "partial")
                .buyerPays("0.000001")
                .has("held 101.010102");
    }

    @Test
    void outsideTheBandThereIsNoQuoteOnEitherSide() {
        for (var price : List.of("0.9799", "1.0201")) {
            price("bsc", "USDT", price, Duration.ZERO);
            refused("token_depegged", () -> market.checkout("100", "USD", USDT));
        }
        price("bsc", "USDT", "0.98", Duration.ZERO);
        costs("100", market.checkout("98", "USD", USDT));
    }

    @Test
    void anOfferInTheTokenItselfNeedsNoOracle() {
        price("bsc", "USDT", "-1", Duration.ofDays(9));
        costs("100", market.checkout("100", "USDT", USDT));
    }

    @Test
    void anOfferInEurosOrInTheOtherTokenGoesThroughItsFeed() {
        price("bsc", "EUR", "1.085", Duration.ZERO);
        price("bsc", "USDC", "1.001", Duration.ZERO);
        costs("108.5", market.checkout("100", "EUR", USDT));
        costs("100.1", market.checkout("100", "USDC", USDT));
    }

    @Test
    void theLiraFeedIsDollarsPerLiraAndIsReadFromTheChainThatHasIt() {
        price("ethereum", "TRY", "0.025", Duration.ZERO);
        var order = market.checkout("4000", "TRY", USDT);
        assertThat(order.now().terms().quote().fxSource()).isEqualTo("chainlink:ethereum");
        costs("100", order);
    }

    @Test
    void aCurrencyNeedsAFeedOrARateAndTheOperatorsRateWins() {
        refused("unsupported_currency", () -> market.order("100", "CHF"));
        market.configure(
                settings -> settings.fixedRates = Map.of("CHF", new BigDecimal("1.2"), "EUR", new BigDecimal("1.1")));
        costs("120", market.checkout("100", "CHF", USDT));
        costs("110", market.checkout("100", "EUR", USDT));
    }

    @ParameterizedTest
    @CsvSource({"0, PT0S, price_invalid", "-1, PT0S, price_invalid", "1, PT-1H, price_invalid", "1, PT31M, price_stale"
    })
    void aFeedThatIsNotPositiveInTheFutureOrStaleIsRefused(String answer, Duration age, String code) {
        price("bsc", "USDT", answer, age);
        refused(code, () -> market.checkout("100", "USD", USDT));
        assertThat(market.service.orders().read(OrderId.registered("order-1")).payments())
                .isEmpty();
    }

    @Test
    void aFeedThatNeverUpdatedIsStale() {
        market.bsc.contracts().prices.put("USDT", new FeedReading(BigDecimal.ONE, Instant.EPOCH));
        refused("price_stale", () -> market.checkout("100", "USD", USDT));
    }

    @Test
    void eachFeedIsJudgedByItsOwnHeartbeatSoAWeekendsSilenceIsStale() {
        price("ethereum", "TRY", "0.025", Duration.ofHours(24));
        costs("100", market.checkout("4000", "TRY", USDT));
        market.later(Duration.ofHours(25));
        refused("price_stale", () -> market.checkout("4000", "TRY", USDT));
    }

    @Test
    void anL2HasNoPricesUntilAnHourAfterItsSequencerIsBack() {
        var asset = Networks.BASE.token("USDC").asset();
        var base = market.world.chain("base").contracts();
        base.sequencerUpSince = null;
        refused("price_stale", () -> market.checkout("100", "USD", asset));
        base.sequencerUpSince = market.world.now();
        refused("price_stale", () -> market.checkout("100", "USD", asset));
        market.later(Duration.ofMinutes(61));
        costs("100", market.checkout("100", "USD", asset));
    }

    @Test
    void aFeedThatCannotBeReadGivesNoQuote() {
        market.world.chain("ethereum").node().isDown = true;
        assertThatThrownBy(() -> market.checkout("4000", "TRY", USDT)).isInstanceOf(ChainUnavailable.class);
    }

    private void price(String network, String currency, String usd, Duration age) {
        market.world
                .chain(network)
                .contracts()
                .prices
                .put(
                        currency,
                        new FeedReading(new BigDecimal(usd), market.world.now().minus(age)));
    }

    private void costs(String amount, Deal order) {
        var expected = order.now().terms().expected();
        market.transfer(BUYERS_WALLET, order.address(), expected);
        market.settles();
        order.is("completed", "funded").has("held " + amount);
    }
}
