package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.texts;
import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.faults.Faults;
import dev.holdfast.faults.FaultyNode;
import dev.holdfast.sandbox.SandboxOptions;
import dev.holdfast.servers.Abi;
import dev.holdfast.servers.DevContracts;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One stack, deployed again with other settings while its orders are open. */
@Tag("full")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ChangedSettingsTest {
    private static final Map<String, String> USDC = Map.of("token", "USDC");

    @TempDir
    private static Path data;

    private static Market market;

    @BeforeAll
    static void deploy() {
        market = Market.start(SandboxOptions.temporary().withData(data));
    }

    @AfterAll
    static void stop() {
        market.close();
    }

    @Test
    @Order(1)
    void aRemovedTokenIsNoLongerOfferedAndItsPaymentsAreStillReadAuditedAndPaid() {
        Deal sold = market.order("100").intend(USDC).withAddresses();
        Deal returned = market.order("40").intend(USDC).withAddresses();
        Deal open = market.order("25").intend(USDC);
        sold.pay("100");
        returned.paid("40");
        JsonNode release = sold.deliver().release();
        JsonNode plainRefund = returned.admin("refund", Map.of("method", "admin_wallet", "reason", "By hand"))
                .data();

        redeploy(Map.of("ChainDefinitions", "{\"bsc\":{\"tokens\":{\"USDC\":null}}}"), sold, returned, open);

        assertRefused(market.order("10").askForIntent(USDC), 400, "unknown_token");
        assertThat(Answers.ids(market.admin.get("/instructions")))
                .containsExactlyInAnyOrder(
                        release.path("id").asText(), plainRefund.path("id").asText());
        market.sign(plainRefund);
        // A refund that could not be read would now be taken for unpaid, since its nonce is spent.
        market.admin.post(Market.pathOf(plainRefund) + "/cancel").expect(200);
        market.sign(market.current(release));
        open.paid("25");

        open.assertBalances("held 25");
        sold.assertBalances("released 97.5, fees 2.5");
        returned.assertBalances("refunded 40");
        assertRefused(market.admin.post(Market.pathOf(plainRefund) + "/retry"), 409, "wrong_state");
        assertThat(List.of(sold.sellerBalance(), returned.refundBalance())).containsExactly("97.5", "40");
        assertThat(texts(market.audit("bsc", "USDC"), "owed", "onChain")).containsExactly("27.5", "27.5");
        assertThat(market.command("doctor", "--json").findings()).isEmpty();
    }

    @Test
    @Order(2)
    void aNameThatIsGivenAnotherContractOrChainKeepsItsMeaningAndTakesNoNewPayments() {
        Deal inOldToken = market.intent("100").withAddresses();
        Deal onOldChain =
                market.order("100").intend(Map.of("network", "ethereum")).withAddresses();
        inOldToken.pay("100");
        onOldChain.paid("100");
        var newToken = DevContracts.LookAlikeToken.deploy(market.bsc, "USDT");
        newToken.transfer(market.bsc.account(3), market.bsc.escrow(), Market.units(market.bsc, "USDT", "500"));
        market.bsc.reachFinality();

        try (FaultyNode bsc = FaultyNode.start();
                FaultyNode otherChain = FaultyNode.start()) {
            otherChain.inject(Faults.wrongChain(11_155_111));
            String definitions = """
                    {"bsc":{"tokens":{"USDT":{"address":"%s"}}},"ethereum":{"chainId":11155111}}""".formatted(newToken.address());
            String urls = "bsc=%s;ethereum=%s".formatted(bsc.url(), otherChain.url());
            redeploy(Map.of("ChainDefinitions", definitions, "RpcUrls", urls), inOldToken, onOldChain);
            bsc.setUpstream(market.bsc.rpcUrl());
            otherChain.setUpstream(market.ethereum.rpcUrl());

            assertRefused(market.order("10").askForIntent(Map.of()), 409, "asset_changed");
            assertRefused(market.order("10").askForIntent(Map.of("network", "ethereum")), 409, "asset_changed");
            market.order("10").askForIntent(USDC).expect(200);
            CliRun doctor = market.command("doctor");
            assertThat(doctor.exitCode()).isEqualTo(1);
            assertThat(doctor.out())
                    .containsIgnoringCase(
                            "were made at " + market.bsc.token("USDT").address())
                    .contains("Payments on ethereum were made on chain id 1, not 11155111", "a new name");

            // No node of the order's own chain is left.
            assertRefused(onOldChain.admin("refund", Map.of()), 503, "chain_unavailable");
            onOldChain.assertBalances("held 100");
            market.sign(inOldToken.refund());
            market.bsc.reachFinality();
            market.client.run("poller");

            inOldToken.assertBalances("refunded 100");
            assertThat(inOldToken.refundBalance()).isEqualTo("100");
            assertThat(Abi.words(market.bsc.call(
                                    newToken.address(), Abi.call("balanceOf(address)", inOldToken.refundAddress)))
                            .get(0))
                    .isZero();

            redeploy(Map.of(), onOldChain);
        }
        market.sign(onOldChain.refund());
        market.settle();
        assertThat(onOldChain.refundBalance()).isEqualTo("100");
    }

    /** Last, because the first wallet is of no use afterwards. */
    @Test
    @Order(3)
    void onceTwoAdminsRecordThatCustodyHasMovedOldOrdersArePaidFromTheNewWallet() {
        String stolen = market.bsc.escrow();
        String fresh = market.bsc.account(2);
        Deal instructed = market.intent("60").withAddresses();
        Deal held = market.intent("100").withAddresses();
        Deal open = market.intent("25");
        String stolenDeposit = open.depositAddress;
        instructed.pay("60");
        held.paid("100");
        JsonNode stranded = instructed.deliver().release();
        market.sign(market.admin
                .post("/sweeps", Map.of("network", "bsc", "token", "USDT"))
                .data());
        market.bsc.transfer("USDT", stolen, Market.freshAddress(), market.bsc.balanceOf("USDT", stolen));
        Map<String, String> move = Map.of("wallet", stolen, "reason", "Its keys were stolen");
        assertRefused(market.admin.post("/custody/moves", move), 409, "wallet_in_use");

        redeploy(Map.of("EscrowWallet", fresh), instructed, held, open);
        market.settle();
        market.admin.post("/custody/moves", move).expect(202);
        market.admin.post("/custody/moves", move).expect(202);
        market.secondAdmin.post("/custody/moves", move).expect(200);

        assertThat(open.standing()).isEqualTo("cancelled/cancelled");
        assertThat(open.intend(Map.of()).depositAddress).isNotEqualTo(stolenDeposit);
        open.paid("25");
        assertThat(market.current(stranded).at("/blocker/code").asText()).isEqualTo("custody_moved");
        assertRefused(held.admin("refund", Map.of("amount", "20")), 409, "not_backed");
        assertThat(market.audit("bsc", "USDT").path("shortfall").asText()).isEqualTo("160");

        String paidIn = market.bsc.mint("USDT", fresh, Market.units(market.bsc, "USDT", "160"));
        market.settle();
        String finding = market.admin.get("/review").data().findValuesAsText("id").stream()
                .filter(id -> id.contains(paidIn))
                .findFirst()
                .orElseThrow();
        market.admin
                .post("/review/" + finding + "/dismiss", Map.of("reason", "Our own money"))
                .expect(200);
        assertThat(market.audit("bsc", "USDT").path("shortfall").asText()).isEqualTo("0");
        JsonNode refund = held.refund();
        assertThat(refund.path("transactions").findValuesAsText("from")).containsOnly(fresh);
        market.sign(refund);
        // Nobody can sign the stolen wallet's void, so the instruction has to run out.
        market.admin.post(Market.pathOf(stranded) + "/cancel").expect(200);
        market.after(Duration.ofHours(25));
        market.sign(market.admin.post(Market.pathOf(stranded) + "/retry").data());
        market.settle();

        held.assertBalances("refunded 100");
        instructed.assertBalances("released 58.5, fees 1.5");
        assertThat(List.of(held.refundBalance(), instructed.sellerBalance())).containsExactly("100", "58.5");
        assertThat(texts(market.audit("bsc", "USDT"), "escrowWallet", "owed", "onChain"))
                .containsExactly(fresh, "26.5", "26.5");
    }

    private static void redeploy(Map<String, String> parameters, Deal... open) {
        // The lists follow the journals, and must have caught up before the sandbox stops.
        market.client.awaitIdle();
        market.close();
        SandboxOptions options = SandboxOptions.temporary().withData(data);
        for (var parameter : parameters.entrySet())
            options = options.withParameter(parameter.getKey(), parameter.getValue());
        market = Market.start(options);
        for (Deal deal : open) deal.market = market;
    }
}
