package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.text;
import static dev.holdfast.e2e.Deal.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.core.domain.chain.Cursor;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.servers.DevChain;
import dev.holdfast.store.dynamo.Table;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One order from intent to payout, and what must hold when its steps race or repeat. */
class MainStoryTest {
    private static final int RACERS = 32;

    @AutoClose
    private static final Market market = Market.start();

    @Test
    void theLogsTellAnOrdersWholeStoryUnderItsIds() throws IOException {
        Deal deal = market.releasable("100");
        JsonNode instruction = deal.release();
        market.sign(instruction);
        market.settle();

        List<JsonNode> lines = Files.readAllLines(market.sandbox.functionLog()).stream()
                .filter(line -> line.contains("\"Committed\"") && line.contains(deal.paymentId))
                .map(line -> Json.parse(line.getBytes(UTF_8)))
                .toList();

        assertThat(lines).allMatch(line -> line.path("orderId").asText().equals(deal.orderId));
        assertThat(lines.stream()
                        .flatMap(line -> Stream.of(line.path("facts").asText().split(" "))))
                .containsSubsequence("PaymentOpened", "EscrowFunded", "InstructionSettled");
        assertThat(lines.get(lines.size() - 1).path("instructionId")).isEqualTo(instruction.path("id"));
    }

    @ParameterizedTest
    @CsvSource({"bsc, USDT, 2", "bsc, USDC, 3", "ethereum, USDT, 4", "ethereum, USDC, 5"})
    void aBuyerPaysAndTheSellerIsPaidLessTheFee(String network, String token, int sellerAccount) {
        Deal deal = market.order("100").intend(Map.of("network", network, "token", token));
        DevChain chain = deal.chain();
        String sellerWallet = chain.account(sellerAccount);
        BigInteger sellerBefore = chain.balanceOf(token, sellerWallet);
        BigInteger escrowBefore = chain.balanceOf(token, chain.escrow());
        assertThat(deal.intent.path("amount").asText()).isEqualTo("100");

        String paid = deal.pay("100");
        market.poll();
        assertThat(deal.standing()).isEqualTo("processing/unfunded");
        deal.assertBalances("");

        market.settle();
        assertThat(deal.standing()).isEqualTo("completed/funded");
        assertThat(deal.payment().at("/blockchain/transactionHash").asText()).isEqualTo(paid);
        assertThat(deal.buyer().get("/orders/" + deal.orderId).data().findValuesAsText("status"))
                .containsExactly("payment", "accepted", "rejected");
        assertRefused(deal.admin("release", Map.of()), 409, "not_releasable");

        deal.deliver();
        assertRefused(deal.admin("release", Map.of()), 409, "destination_unverified");
        var claim = new HashMap<>(Map.of("network", network, "address", sellerWallet));
        String challenge = text(deal.seller().post("/destinations/challenge", claim), "message");
        claim.put("signature", chain.personalSign(sellerWallet, challenge));
        deal.seller().post("/destinations", claim).expect(200);

        JsonNode instruction = deal.release();
        deal.assertBalances("releasing 100");
        assertRefused(deal.admin("release/confirm", Map.of()), 400, "missing_field");
        Map<String, String> confirmation = Map.of("txHash", market.sign(instruction));
        assertThat(text(deal.admin("release/confirm", confirmation), "state")).isEqualTo("submitted");
        deal.assertBalances("releasing 100");

        chain.mine(16);
        assertThat(text(deal.admin("release/confirm", confirmation), "state")).isEqualTo("settled");
        assertThat(deal.standing()).isEqualTo("released/released");
        assertThat(text(deal.seller().get("/orders/" + deal.orderId), "status")).isEqualTo("seller_paid");
        deal.assertBalances("released 97.5, fees 2.5");
        assertThat(chain.balanceOf(token, sellerWallet).subtract(sellerBefore))
                .isEqualTo(Market.units(chain, token, "97.5"));
        assertThat(chain.balanceOf(token, chain.escrow()).subtract(escrowBefore))
                .isEqualTo(Market.units(chain, token, "2.5"));
    }

    @Test
    void simultaneousIdenticalIntentsMakeOnePayment() {
        Deal deal = market.order("100");

        List<JsonNode> intents = Market.simultaneously(
                RACERS, racer -> deal.askForIntent(Map.of()).data());

        assertThat(Set.copyOf(intents)).hasSize(1);
        assertThat(deal.commits()).as("the order and one payment").isEqualTo(2);
    }

    @Test
    void simultaneousReleasesReserveOnce() {
        Deal deal = market.releasable("100");

        List<Answer> answers = Market.simultaneously(RACERS, racer -> deal.admin("release", Map.of()));

        assertThat(answers).filteredOn(answer -> answer.status() == 200).hasSize(1);
        assertThat(answers).filteredOn(answer -> answer.status() == 409).hasSize(RACERS - 1);
        deal.assertBalances("releasing 100");
    }

    /** On a sandbox of its own, because every later run of the poller would look after its 14 open payouts. */
    @Test
    void simultaneousPartialReleasesAndRefundsNeverOverdraw() {
        try (Market own = Market.start()) {
            Deal deal = own.releasable("100");

            List<Answer> answers = Market.simultaneously(
                    RACERS, racer -> deal.admin(racer % 2 == 0 ? "release" : "refund", Map.of("amount", "7")));

            assertThat(answers).filteredOn(answer -> answer.status() == 200).hasSize(14);
            assertThat(answers)
                    .filteredOn(answer -> answer.code().equals("exceeds_balance"))
                    .hasSize(RACERS - 14);
            assertThat(deal.funds().path("releasable").asText()).isEqualTo("2");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"bsc", "ethereum"})
    void sendingThePayoutTransactionsTwicePaysOnce(String network) {
        Deal deal = market.order("100").intend(Map.of("network", network));
        deal.paid("100");
        // With other people's money in the wallet, nothing but the Teller stands in the way of a second payout.
        deal.chain().mint("USDT", deal.chain().escrow(), Market.units(deal.chain(), "USDT", "500"));
        JsonNode instruction = deal.withAddresses().deliver().release();

        String first = market.sign(instruction);
        String second = market.sign(instruction);
        market.settle();

        assertRefused(deal.admin("release/confirm", Map.of("txHash", second)), 422, "tx_mismatch");
        assertThat(market.current(instruction).path("txHash").asText()).isEqualTo(first);
        deal.assertBalances("released 97.5, fees 2.5");
        assertThat(deal.sellerBalance()).isEqualTo("97.5");
    }

    @Test
    void overlappingAndRepeatedPollerRunsCreditOnce() {
        Deal deal = market.intent("100");
        String hash = deal.pay("100");
        market.bsc.mine(16);

        Market.simultaneously(
                8,
                racer -> racer % 2 == 0
                        ? market.client.run("poller")
                        : deal.verify(hash).data());
        Cursor cursor = market.storage().keys().cursors().find("bsc").orElseThrow();
        market.storage()
                .keysTable()
                .put(Table.Row.of(
                        Table.Key.of("cursor#bsc"),
                        new Cursor(cursor.firstBlock(), cursor.block() - 30, cursor.blockTime())));
        market.poll();

        deal.assertBalances("held 100");
        assertThat(deal.commits()).as("the order, the payment and one credit").isEqualTo(3);
    }

    @Test
    void anIdempotencyKeyGivesTheFirstResultForTheSameRequestOnly() {
        Deal deal = market.releasable("100");
        Caller admin = market.admin.header("Idempotency-Key", Market.freshId("key"));

        List<JsonNode> racing = Market.simultaneously(
                8,
                racer -> admin.post(deal.path("/release"), Map.of("amount", "10"))
                        .data());
        market.sign(racing.get(0));
        market.settle();

        assertThat(Set.copyOf(racing)).hasSize(1);
        assertThat(admin.post(deal.path("/release"), "{ \"amount\" : \"10\" }").data())
                .isEqualTo(racing.get(0));
        assertRefused(admin.post(deal.path("/release"), Map.of("amount", "11")), 409, "idempotency_mismatch");
        assertRefused(admin.post(deal.path("/refund"), Map.of("amount", "10")), 409, "idempotency_mismatch");
        assertRefused(
                admin.post(market.releasable("100").path("/release"), Map.of("amount", "10")),
                409,
                "idempotency_mismatch");
        deal.assertBalances("releasable 90, released 9.75, fees 0.25");
    }

    @Test
    void anotherOfferReplacesAnIntentOnlyUntilMoneyArrives() {
        Deal deal = market.intent("100");
        String replaced = deal.paymentId;
        assertRefused(deal.askForIntent(Map.of("amount", "1")), 409, "amount_mismatch");

        deal.intend(Map.of("token", "usdc"));
        deal.paid("40");

        assertThat(text(deal.buyer().get("/" + replaced), "status")).isEqualTo("cancelled");
        assertRefused(deal.askForIntent(Map.of("sellerOfferId", deal.rivalOfferId)), 409, "payment_in_progress");
        assertRefused(deal.buyer().post(deal.path("/cancel")), 409, "payment_in_progress");
        deal.assertBalances("held 40");
    }

    @Test
    void noAddressIsGivenOutUnlessTheRealTellerIsOnTheChain() {
        Deal deal = market.order("100");
        String code =
                market.bsc.rpc("eth_getCode", market.bsc.teller(), "latest").asText();
        market.bsc.rpc("anvil_setCode", market.bsc.teller(), "0x");
        try {
            assertRefused(deal.askForIntent(Map.of()), 503, "teller_missing");
        } finally {
            market.bsc.rpc("anvil_setCode", market.bsc.teller(), code);
        }
        assertThat(deal.commits()).isEqualTo(1);
    }
}
