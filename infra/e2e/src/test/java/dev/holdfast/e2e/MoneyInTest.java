package dev.holdfast.e2e;

import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.servers.DevContracts;
import java.math.BigInteger;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Whatever reaches a deposit address is booked, and can leave again. */
class MoneyInTest {
    private static final Duration PAST_THE_DEADLINE = Duration.ofMinutes(61);

    @AutoClose
    private static final Market market = Market.start();

    /** A chain is read only from its first scan on. */
    @BeforeAll
    static void startScanning() {
        market.settle();
    }

    @Test
    void expiryTurnsAPartPaymentIntoSurplusThatCanBeRefundedOrAccepted() {
        Deal unpaid = market.intent("100");
        Deal refunded = market.intent("100").withAddresses();
        Deal accepted = market.intent("100").withAddresses();
        refunded.pay("40");
        accepted.pay("80");

        market.after(PAST_THE_DEADLINE);
        assertThat(List.of(unpaid.standing(), refunded.standing())).containsOnly("failed/cancelled");
        refunded.assertBalances("surplus 40");

        market.sign(refunded.refund());
        assertRefused(accepted.admin("accept", Map.of()), 400, "missing_field");
        accepted.admin("accept", Map.of("reason", "The seller agreed to 80")).expect(200);
        market.sign(accepted.deliver().release());
        market.settle();

        unpaid.assertBalances("");
        refunded.assertBalances("refunded 40");
        accepted.assertBalances("released 78, fees 2");
        assertThat(List.of(refunded.refundBalance(), accepted.sellerBalance())).containsExactly("40", "78");
    }

    @Test
    void theWrongTokenAndTheWrongChainAreRefundedWhereTheyLanded() {
        Deal deal = market.intent("100").withAddresses();
        deal.pay(market.bsc, "USDC", "100");
        deal.pay(market.ethereum, "USDT", "55");
        market.settle();
        assertThat(deal.standing()).isEqualTo("pending/unfunded");
        assertThat(deal.funds().path("otherAssets").findValuesAsText("surplus")).containsExactlyInAnyOrder("100", "55");

        market.sign(deal.admin("refund", Map.of("token", "USDC")).data());
        market.sign(deal.admin("refund", Map.of("network", "ethereum", "source", "surplus"))
                .data());
        market.settle();

        assertThat(deal.funds().path("otherAssets").findValuesAsText("refunded"))
                .containsExactlyInAnyOrder("100", "55");
        assertThat(Market.balance(market.bsc, "USDC", deal.refundAddress)).isEqualTo("100");
        assertThat(Market.balance(market.ethereum, "USDT", deal.refundAddress)).isEqualTo("55");
    }

    @Test
    void aReorgTakesProcessingBackAndTheTransferMinedAgainIsCreditedOnce() {
        Deal deal = market.intent("100");
        String payer = market.bsc.account(Deal.BUYER_ACCOUNT);
        BigInteger amount = Market.units(market.bsc, "USDT", "100");
        market.bsc.mint("USDT", payer, amount);
        market.bsc.mine(1);
        market.bsc.transfer("USDT", payer, deal.depositAddress, amount);
        market.poll();
        assertThat(deal.standing()).isEqualTo("processing/unfunded");

        market.bsc.reorg(1);
        market.settle();
        assertThat(deal.standing()).isEqualTo("pending/unfunded");
        deal.assertBalances("");

        market.bsc.transfer("USDT", payer, deal.depositAddress, amount);
        market.settle();
        deal.assertBalances("held 100");
    }

    @Test
    void everyTransferOfAContractsBatchCountsAndImitationsDoNot() {
        Deal one = market.intent("100");
        Deal other = market.intent("50");
        DevContracts.LookAlikeToken.deploy(market.bsc, "USDT")
                .transfer(market.bsc.account(1), one.depositAddress, Market.units(market.bsc, "USDT", "100"));
        DevContracts.Collectible.deploy(market.bsc).mint(one.depositAddress, BigInteger.TEN.pow(20));
        one.paid("0");
        assertThat(one.commits()).isEqualTo(2);

        batch(List.of(item(one, "60"), item(other, "50"), item(one, "40")));
        market.settle();

        one.assertBalances("held 100");
        other.assertBalances("held 50");
    }

    @Test
    void aFloodOfDustIsAllBookedInAFewCommits() {
        Deal deal = market.intent("100");
        for (int flood = 0; flood < 3; flood++) {
            batch(Collections.nCopies(50, item(deal, "0.001")));
            market.settle();
        }
        deal.paid("100");

        deal.assertBalances("held 100, surplus 0.15");
        assertThat(deal.commits()).isLessThan(10);
    }

    @Test
    void aHintIsCheckedAgainstTheChainWhateverItsShape() {
        Deal deal = market.intent("100");
        String someoneElses = market.intent("100").pay("100");
        market.bsc.mine(16);

        Map<String, Integer> statusByHash =
                Map.of("SIM_12345", 400, "0xabc", 400, "0x" + "ab".repeat(32), 422, someoneElses, 422);
        statusByHash.forEach((hash, status) -> {
            deal.verify(hash).expect(status);
            market.client
                    .anonymous()
                    .post(
                            "/callback",
                            Map.of("paymentId", deal.paymentId, "transactionHash", hash, "status", "success"))
                    .expect(status == 400 ? 400 : 200);
        });
        assertRefused(deal.buyer().put(deal.path(""), Map.of("status", "completed")), 409, "status_not_settable");
        deal.assertBalances("");

        String own = deal.pay("100");
        market.bsc.mine(16);
        Answer paid = market.client
                .anonymous()
                .post("/callback", Map.of("paymentId", deal.paymentId, "transactionHash", own));
        assertThat(paid.body())
                .isEqualTo(market.client
                        .anonymous()
                        .post("/callback", Map.of("paymentId", "0".repeat(24), "transactionHash", own))
                        .body());
        deal.assertBalances("held 100");
    }

    @Test
    void fetchTxFindsATransferThatThePollerHasNotReached() {
        Deal deal = market.intent("100");
        String path = "/payments/" + deal.paymentId + "/fetch-tx";
        assertThat(deal.buyer().post(path).json().path("success").asBoolean(true))
                .isFalse();
        String hash = deal.pay("100");
        market.bsc.mine(16);

        assertThat(deal.buyer().post(path).json().path("transactionHash").asText())
                .isEqualTo(hash);
        deal.assertBalances("held 100");
    }

    private DevContracts.BatchSender.Item item(Deal deal, String amount) {
        return new DevContracts.BatchSender.Item(deal.depositAddress, Market.units(market.bsc, "USDT", amount));
    }

    private void batch(List<DevContracts.BatchSender.Item> items) {
        DevContracts.BatchSender sender = DevContracts.BatchSender.deploy(market.bsc);
        market.bsc.mint(
                "USDT",
                sender.address(),
                items.stream().map(DevContracts.BatchSender.Item::units).reduce(BigInteger.ZERO, BigInteger::add));
        sender.send("USDT", items);
    }
}
