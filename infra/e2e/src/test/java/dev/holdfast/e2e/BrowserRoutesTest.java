package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The checkout's own route, which needs no browser. */
class BrowserRoutesTest {

    @AutoClose
    private static final Market market = Market.start();

    @Test
    void nothingIsAskedForWhileATransferIsNotFinalNorOnceTheDeadlineHasPassed() {
        Deal deal = market.intent("10");
        deal.pay("4");
        market.poll();
        assertThat(standing(deal)).isEqualTo("confirming, no way to pay");

        market.settle();
        assertThat(standing(deal)).isEqualTo("short, 6 to " + deal.depositAddress);

        market.client.advanceClock(Duration.ofMinutes(61));
        assertThat(deal.standing()).isEqualTo("pending/partial");
        assertThat(standing(deal)).isEqualTo("expired, no way to pay");

        market.settle();
        assertThat(standing(deal)).isEqualTo("late, no way to pay");
    }

    @Test
    void aRequestNetworkPaymentNeverShowsItsReceiverAndAsksForTheWholeAmountOnlyOnce() {
        Deal deal = market.order("100").intend(Map.of("provider", "request.network"));
        JsonNode whole = checkout(deal).path("pay");
        assertThat(List.of("address", "addressQr", "uri", "uriQr"))
                .allMatch(way -> whole.path(way).isNull());
        assertThat(whole.path("transactions")).isNotEmpty();

        market.client
                .requestNetwork()
                .pay(deal.intent.path("requestId").asText(), market.bsc.account(Deal.BUYER_ACCOUNT), "30");
        market.settle();
        JsonNode rest = checkout(deal);
        assertThat(rest.path("due").asText()).isEqualTo("70");
        assertThat(rest.path("pay").valueStream())
                .isNotEmpty()
                .allMatch(way -> way.isNull() || (way.isArray() && way.isEmpty()));
    }

    @Test
    void aNetworkThatOnlyShkeeperReadsGetsAnAddressAndNoWalletCall() {
        Deal deal = market.order("100").intend(Map.of("provider", "shkeeper", "network", "tron"));
        JsonNode checkout = checkout(deal);

        assertThat(standing(deal)).isEqualTo("waiting, 102 to " + deal.depositAddress);
        assertThat(checkout.at("/price/fees").asText()).isEqualTo("2");
        assertThat(checkout.at("/asset/chainId").isNull()).isTrue();
        assertThat(checkout.at("/pay/uri").isNull()).isTrue();
        assertThat(checkout.at("/pay/transactions")).isEmpty();
    }

    private static JsonNode checkout(Deal deal) {
        return deal.link().get(deal.path("/checkout")).data();
    }

    private static String standing(Deal deal) {
        JsonNode checkout = checkout(deal);
        String ask = checkout.path("pay").isNull()
                ? "no way to pay"
                : checkout.path("due").asText() + " to "
                        + checkout.at("/pay/address").asText();
        return checkout.path("stage").asText() + ", " + ask;
    }
}
