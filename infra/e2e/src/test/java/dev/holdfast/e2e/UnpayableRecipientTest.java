package dev.holdfast.e2e;

import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.servers.Artifact;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Addresses at which money would be lost, as only the chain can tell. */
@Tag("full")
class UnpayableRecipientTest {
    private final Market market = Market.shared();

    /** Tether takes a transfer to a frozen address and keeps it there. Circle reverts it, and the whole batch. */
    @ParameterizedTest
    @ValueSource(strings = {"USDT", "USDC"})
    void aFrozenRecipientIsNamedAndTheOthersOfItsBatchArePaid(String token) {
        List<Deal> deals = Stream.generate(() -> market.order("100")
                        .intend(Map.of("network", "ethereum", "token", token))
                        .withAddresses())
                .limit(3)
                .toList();
        deals.forEach(deal -> deal.pay("100"));
        market.settle();
        List<JsonNode> releases =
                deals.stream().map(deal -> deal.deliver().release()).toList();
        Deal frozen = deals.get(1);
        JsonNode blocked = releases.get(1);
        List<JsonNode> others = List.of(releases.get(0), releases.get(2));
        market.ethereum.setFrozen(token, frozen.payoutAddress, true);

        Answer refused = market.batch(releases);
        assertRefused(refused, 409, "recipient_frozen");
        assertThat(refused.body()).contains(idOf(blocked)).doesNotContain(idOf(others.get(0)), idOf(others.get(1)));
        JsonNode shown = market.current(blocked);
        assertThat(shown.at("/blocker/code").asText()).isEqualTo("recipient_frozen");
        assertThat(shown.path("transactions")).isEmpty();
        assertThat(market.reviewOf(frozen.paymentId)).containsExactly("payout_refused");

        market.sign(market.batch(others).data());
        market.settle();
        assertThat(deals).extracting(Deal::sellerBalance).containsExactly("97.5", "0", "97.5");
        frozen.assertBalances("releasing 100");
    }

    @Test
    void noRefundIsMadeToAFrozenAddressUntilTheBuyerStatesAnother() {
        Deal deal = market.order("100")
                .intend(Map.of("network", "ethereum"))
                .withAddresses()
                .paid("100");
        market.ethereum.setFrozen("USDT", deal.refundAddress, true);

        assertRefused(deal.admin("refund", Map.of()), 409, "recipient_frozen");
        deal.assertBalances("held 100");

        String another = Market.freshAddress();
        deal.buyer()
                .put(deal.path("/refund-address"), Map.of("address", another))
                .expect(200);
        market.sign(deal.refund());
        market.settle();
        assertThat(Market.balance(market.ethereum, "USDT", another)).isEqualTo("100");
        assertThat(deal.refundBalance()).isEqualTo("0");
        assertThat(market.reviewOf(deal.paymentId)).isEmpty();
    }

    @Test
    void aContractWalletOfOneChainIsNotRefundedOnAnother() {
        // Transfers from before a chain's first scan are not seen.
        market.poll();
        Deal deal = market.intent("100");
        market.bsc.setCode(deal.refundAddress, Artifact.named("BatchSender"));
        deal.withAddresses().pay(market.ethereum, "USDC", "40");
        deal.paid("100");
        Map<String, String> strayMoney = Map.of("network", "ethereum", "token", "USDC");

        assertRefused(deal.admin("refund", strayMoney), 409, "refund_address_missing");

        String onEthereum = Market.freshAddress();
        deal.buyer()
                .put(deal.path("/refund-address"), Map.of("address", onEthereum, "network", "ethereum"))
                .expect(200);
        market.sign(deal.admin("refund", strayMoney).data());
        market.sign(deal.refund());
        market.settle();
        assertThat(Market.balance(market.ethereum, "USDC", onEthereum)).isEqualTo("40");
        assertThat(Market.balance(market.ethereum, "USDC", deal.refundAddress)).isEqualTo("0");
        assertThat(deal.refundBalance()).isEqualTo("100");
    }

    private static String idOf(JsonNode instruction) {
        return instruction.path("id").asText();
    }
}
