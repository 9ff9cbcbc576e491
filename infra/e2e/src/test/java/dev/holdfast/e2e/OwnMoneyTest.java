package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.first;
import static dev.holdfast.e2e.Answers.text;
import static dev.holdfast.e2e.Answers.texts;
import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.faults.Faults;
import dev.holdfast.faults.FaultyNode;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.servers.DevChain;
import dev.holdfast.servers.DevContracts;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The escrow wallet is shared, and still no order is paid with another's money. Each test makes its losses good. */
@Tag("full")
class OwnMoneyTest {
    private static final Map<String, String> PLAIN = Map.of("method", "admin_wallet", "reason", "By hand");
    private static final Pattern SHORTFALLS = Pattern.compile("\"Shortfalls\":(\\d+)");

    @AutoClose
    private static final FaultyNode NODE = FaultyNode.start();

    @AutoClose
    private static final FaultyNode ETHEREUM = FaultyNode.start();

    @AutoClose
    private static final Market market =
            Market.start("RpcUrls", "bsc=%s;ethereum=%s".formatted(NODE.url(), ETHEREUM.url()));

    @BeforeAll
    static void startScanning() {
        NODE.setUpstream(market.bsc.rpcUrl());
        ETHEREUM.setUpstream(market.ethereum.rpcUrl());
        market.settle();
    }

    @AfterEach
    void heal() {
        NODE.heal();
    }

    @Test
    void halfThePriceStaysHalfWhenANodeRenumbersItsLog() {
        Deal deal = market.intent("100");
        String hash = deal.pay("50");
        market.settle();

        NODE.inject(Faults.renumberedLogs(3));
        deal.verify(hash).expect(200);

        deal.assertBalances("held 50");
        assertThat(deal.standing()).isEqualTo("pending/partial");
        deal.paid("50").assertBalances("held 100");
    }

    @Test
    void twoEqualTransfersOfOneTransactionStayTwoWhenOneTakesTheOthersNumber() {
        Deal deal = market.intent("100");
        var thirty = new DevContracts.BatchSender.Item(deal.depositAddress, Market.units(market.bsc, "USDT", "30"));
        String hash = DevContracts.BatchSender.deploy(market.bsc).send("USDT", List.of(thirty, thirty));
        market.settle();

        NODE.inject(Faults.renumberedLogs(1));
        deal.verify(hash).expect(200);

        deal.assertBalances("held 60");
    }

    @Test
    void aRenumberedTransferToTheWalletFundsNoSecondOrder() {
        String sender = market.bsc.account(4);
        String hash = Market.transfer(market.bsc, "USDT", sender, market.bsc.escrow(), "61");
        market.settle();
        Deal paid = claim("61", hash, sender);

        NODE.inject(Faults.renumberedLogs(3));
        Deal again = claim("61", hash, sender);

        assertRefused(again.verify(hash), 422, "tx_mismatch");
        paid.assertBalances("held 61");
        again.assertBalances("");
        assertThat(findingsAbout(hash)).isEmpty();
    }

    @Test
    void aRenumberedPayoutSettlesNoSecondOrderOfTheSameAmountAndRecipient() {
        Deal paid = market.intent("100").withAddresses();
        Deal twin = market.intent("100");
        twin.attest(paid.payoutAddress).expect(200);
        paid.pay("100");
        twin.paid("100");
        String hash = market.sign(paid.deliver().admin("release", PLAIN).data());
        market.settle();
        JsonNode unsigned = twin.deliver().admin("release", PLAIN).data();

        NODE.inject(Faults.renumberedLogs(3));
        assertRefused(twin.admin("release/confirm", Map.of("txHash", hash)), 422, "tx_mismatch");

        twin.assertBalances("releasing 100");
        market.sign(unsigned);
        market.settle();
        twin.assertBalances("released 97.5, fees 2.5");
        assertThat(paid.sellerBalance()).isEqualTo("195");
        assertThat(findingsAbout(hash)).isEmpty();
    }

    @Test
    void aFrozenDepositIsNotPaidFromAnotherOrderUntilTwoAdminsSayThatTheLossIsMadeGood() {
        DevChain chain = market.ethereum;
        Deal swept = market.order("100").intend(Map.of("network", "ethereum")).withAddresses();
        Deal frozen = market.order("100").intend(Map.of("network", "ethereum")).withAddresses();
        swept.pay("100");
        frozen.paid("100");
        sweep(swept);
        chain.setFrozen("USDT", frozen.depositAddress, true);
        market.settle();

        assertRefused(frozen.admin("refund", Map.of()), 409, "not_backed");
        frozen.assertBalances("held 100");
        JsonNode finding = first(findingsAbout(frozen.paymentId).stream(), "kind", "not_backed");
        assertRefused(dismiss(finding), 409, "not_dismissible");
        JsonNode line = market.audit("ethereum", "USDT");
        assertThat(texts(line, "owed", "frozen", "shortfall")).containsExactly("200", "100", "100");
        assertThat(line.path("paymentIds")).extracting(JsonNode::asText).containsExactly(frozen.paymentId);
        assertThat(text(market.admin.get("/solvency"), "solvent")).isEqualTo("false");

        chain.mint("USDT", chain.escrow(), Market.units(chain, "USDT", "100"));
        Map<String, String> madeGood = Map.of("reason", "Replaced from our own funds");
        frozen.admin("overrule", madeGood).expect(202);
        frozen.admin("overrule", madeGood).expect(202);
        assertRefused(frozen.admin("refund", Map.of()), 409, "not_backed");
        market.secondAdmin.post(frozen.path("/overrule"), madeGood).expect(200);
        market.sign(frozen.refund());
        market.sign(swept.refund());
        market.settle();

        assertThat(List.of(frozen.refundBalance(), swept.refundBalance())).containsExactly("100", "100");
        assertThat(texts(market.audit("ethereum", "USDT"), "owed", "shortfall")).containsExactly("0", "0");
        assertThat(findingsAbout(frozen.paymentId)).isEmpty();
    }

    @Test
    void anInstructionHasNothingToSignWhileItsDepositIsFrozen() {
        Deal other = market.funded("100");
        sweep(other);
        Deal deal = market.releasable("100");
        JsonNode instruction = deal.release();

        market.bsc.setFrozen("USDT", deal.depositAddress, true);
        JsonNode blocked = market.current(instruction);
        assertThat(blocked.at("/blocker/code").asText()).isEqualTo("not_backed");
        assertThat(blocked.path("transactions")).isEmpty();
        assertRefused(market.admin.post(Market.pathOf(instruction) + "/retry"), 409, "not_backed");
        assertRefused(market.batch(List.of(instruction)), 409, "not_backed");

        market.bsc.setFrozen("USDT", deal.depositAddress, false);
        market.sign(market.current(instruction));
        market.settle();
        market.client.run("auditor");
        assertThat(deal.sellerBalance()).isEqualTo("97.5");
        assertThat(market.reviewOf(deal.paymentId)).isEmpty();
    }

    @Test
    void aTransferThatWasSentBackAndDismissedFundsNothing() {
        String sender = market.bsc.account(5);
        String hash = Market.transfer(market.bsc, "USDT", sender, market.bsc.escrow(), "62");
        market.settle();
        dismiss(first(findingsAbout(hash).stream(), "kind", "unclaimed_transfer"))
                .expect(200);
        market.bsc.transfer("USDT", market.bsc.escrow(), sender, Market.units(market.bsc, "USDT", "62"));

        Deal deal = claim("62", hash, sender);
        assertRefused(deal.verify(hash), 422, "tx_mismatch");
        NODE.inject(Faults.renumberedLogs(3));
        assertRefused(deal.verify(hash), 422, "tx_mismatch");
        assertRefused(deal.admin("accept", Map.of("transactionHash", hash, "reason", "Theirs")), 422, "tx_mismatch");

        market.settle();
        deal.assertBalances("");
        assertThat(findingsAbout(hash)).isEmpty();
    }

    @Test
    void whatTheEscrowWalletSendsToADepositAddressStaysUnexplainedAndIsNotPaidOut() {
        sweep(market.order("100").intend(Map.of("token", "USDC")).paid("100"));
        Deal deal = market.order("100").intend(Map.of("token", "USDC")).withAddresses();
        var hundred = Market.units(market.bsc, "USDC", "100");
        String hash = market.bsc.transfer("USDC", market.bsc.escrow(), deal.depositAddress, hundred);
        market.settle();

        for (int audit = 0; audit < 2; audit++) {
            assertThat(market.audit("bsc", "USDC").path("shortfall").asText()).isEqualTo("100");
            assertThat(findingsAbout(hash))
                    .extracting(item -> item.path("kind").asText())
                    .contains("unexplained_outflow");
        }
        assertRefused(deal.admin("refund", Map.of()), 409, "not_backed");

        market.bsc.mint("USDC", market.bsc.escrow(), hundred);
        market.settle();
        assertThat(market.audit("bsc", "USDC").path("shortfall").asText()).isEqualTo("0");
        assertThat(findingsAbout(hash))
                .extracting(item -> item.path("kind").asText())
                .contains("unexplained_outflow");
    }

    @Test
    void aShortfallStandsWhileTheChainCannotBeRead() throws IOException {
        Deal deal = market.funded("100");
        market.bsc.setFrozen("USDT", deal.depositAddress, true);
        market.settle();
        assertThat(auditedShortfalls()).isEqualTo(1);

        NODE.inject(Faults.htmlPage(502));
        assertThat(auditedShortfalls()).isEqualTo(1);
        JsonNode solvency = market.admin.get("/solvency").data();
        assertThat(solvency.path("problems")).isNotEmpty();
        assertThat(solvency.path("solvent").asText()).isEqualTo("false");
        assertThat(first(findingsAbout(deal.paymentId).stream(), "kind", "shortfall")
                        .path("paymentIds"))
                .extracting(JsonNode::asText)
                .containsExactly(deal.paymentId);

        NODE.heal();
        market.bsc.setFrozen("USDT", deal.depositAddress, false);
        market.settle();
        assertThat(auditedShortfalls()).isZero();
        assertThat(findingsAbout(deal.paymentId)).isEmpty();
    }

    @Test
    void aPlainPayoutIsCancelledOnANodeThatKeeps128States() {
        NODE.inject(Faults.statesKept(128));
        Deal deal = market.releasable("100");
        JsonNode instruction = deal.admin("release", PLAIN).data();
        market.bsc.mine(300);
        market.poll();

        market.sign(market.admin.post(Market.pathOf(instruction) + "/cancel").data());
        market.settle();

        assertThat(market.stateOf(instruction)).isEqualTo("cancelled");
        deal.assertBalances("releasable 100");
    }

    @Test
    void aCancelWhoseBlockIsPrunedBeforeThePollerLooksWaitsInReviewForTwoAdmins() {
        NODE.inject(Faults.statesKept(128));
        Deal deal = market.releasable("100");
        JsonNode instruction = deal.admin("release", PLAIN).data();
        String cancel = Market.pathOf(instruction) + "/cancel";
        market.sign(market.admin.post(cancel).data());
        market.bsc.mine(300);
        market.poll();

        assertThat(market.stateOf(instruction)).isEqualTo("cancelling");
        assertThat(market.reviewOf(deal.paymentId)).containsExactly("unproven_payout");
        market.secondAdmin
                .post(cancel, Map.of("override", true, "reason", "The explorer shows the nonce spent on nothing"))
                .expect(200);
        deal.assertBalances("releasable 100");
        market.client.run("auditor");
        assertThat(market.reviewOf(deal.paymentId)).isEmpty();
    }

    /** A new order whose buyer names a transfer to the escrow wallet, and has its sender sign for it. */
    private static Deal claim(String price, String hash, String sender) {
        Deal deal = market.order(price);
        deal.signClaim(deal.saveDirect(Map.of("amount", price, "transactionHash", hash)), sender)
                .expect(200);
        return deal;
    }

    private static void sweep(Deal deal) {
        var which = Map.of("network", deal.network, "token", deal.token, "paymentIds", List.of(deal.paymentId));
        market.sign(market.admin.post("/sweeps", which).data());
    }

    /** The review items that name a hash or a payment. */
    private static List<JsonNode> findingsAbout(String subject) {
        return market.admin
                .get("/review")
                .data()
                .valueStream()
                .filter(item -> item.toString().contains(subject))
                .toList();
    }

    private static Answer dismiss(JsonNode finding) {
        return market.admin.post("/review/" + finding.path("id").asText() + "/dismiss", Map.of("reason", "Dealt with"));
    }

    /** Runs the auditor, and returns what it gave the alarm. */
    private static int auditedShortfalls() throws IOException {
        int before = Files.readString(market.sandbox.functionLog()).length();
        market.client.run("auditor");
        String logged = Files.readString(market.sandbox.functionLog()).substring(before);
        return Integer.parseInt(
                SHORTFALLS.matcher(logged).results().findFirst().orElseThrow().group(1));
    }
}
