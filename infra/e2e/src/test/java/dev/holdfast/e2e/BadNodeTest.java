package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.first;
import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.faults.Dialect;
import dev.holdfast.faults.Fault;
import dev.holdfast.faults.Faults;
import dev.holdfast.faults.FaultyNode;
import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The whole service behind two BSC nodes that misbehave on demand. */
class BadNodeTest {
    private static final String KEY = "rpc-key-that-must-not-leak";

    @AutoClose
    private static final FaultyNode FIRST = FaultyNode.start();

    @AutoClose
    private static final FaultyNode SECOND = FaultyNode.start();

    @AutoClose
    private static final FaultyNode ETHEREUM = FaultyNode.start();

    @AutoClose
    private static final Market market = Market.start(
            "RpcUrls",
            "bsc=%s/?key=%s,%s/?key=%s;ethereum=%s".formatted(FIRST.url(), KEY, SECOND.url(), KEY, ETHEREUM.url()));

    @BeforeAll
    static void start() {
        FIRST.setUpstream(market.bsc.rpcUrl());
        SECOND.setUpstream(market.bsc.rpcUrl());
        ETHEREUM.setUpstream(market.ethereum.rpcUrl());
    }

    @AfterEach
    void heal() {
        FIRST.heal();
        SECOND.heal();
    }

    static Stream<Named<Fault>> faultsThatANodeCanBeUsedDespite() {
        return Variants.firstUnlessFull(Stream.of(
                Named.of("a five-block range cap", Faults.rangeCap(5, Dialect.Range.QUICKNODE_FREE)),
                Named.of("a result cap", Faults.resultCap(1, Dialect.Results.INFURA)),
                Named.of("repeated logs", Faults.repeatedLogs()),
                Named.of("no finalized tag", Faults.noFinalizedTag())));
    }

    @ParameterizedTest
    @MethodSource("faultsThatANodeCanBeUsedDespite")
    void aPaymentIsCreditedOnceThoughEveryNodeHas(Fault fault) {
        Deal deal = market.intent("100");
        deal.pay("60");
        deal.pay("40");
        market.bsc.mine(220);
        both(fault);

        market.poll();

        deal.assertBalances("held 100");
    }

    static Stream<Named<Fault>> faultsThatMakeANodeUseless() {
        return Variants.firstUnlessFull(Stream.of(
                Named.of("HTML error pages", Faults.htmlPage(502)),
                Named.of("429s", Faults.rateLimited(Duration.ZERO)),
                Named.of("logs switched off", Faults.logsSwitchedOff())));
    }

    @ParameterizedTest
    @MethodSource("faultsThatMakeANodeUseless")
    void theCursorWaitsWhileEveryNodeGivesAndOneGoodNodeIsEnough(Fault fault) throws IOException {
        Deal deal = market.intent("100");
        Deal elsewhere = market.order("100").intend(Map.of("network", "ethereum"));
        deal.pay("100");
        elsewhere.pay("100");
        both(fault);

        market.bsc.mine(16);
        market.ethereum.mine(16);
        JsonNode report = market.client.run("poller");
        deal.assertBalances("");
        elsewhere.assertBalances("held 100");
        assertThat(report.path("bsc").has("error")).isTrue();
        assertThat(report
                        + market.admin.get("/shkeeper/wallet-monitor/status").body()
                        + Files.readString(market.sandbox.functionLog()))
                .doesNotContain(KEY);

        SECOND.heal();
        market.after(Duration.ofHours(2));
        deal.assertBalances("held 100");
    }

    @Test
    void aTransferWhoseReceiptNoNodeHasWaitsInReviewAndCountsLater() {
        Deal deal = market.intent("100");
        deal.pay("100");
        both(Faults.nullReceipts());
        market.bsc.mine(16);

        market.client.run("poller");

        deal.assertBalances("");
        JsonNode unread = first(market.admin.get("/review").data().valueStream(), "kind", "unread_transaction");
        assertThat(unread.path("dismissible").asBoolean()).isFalse();
        Deal.assertRefused(
                market.admin.post("/review/" + unread.path("id").asText() + "/dismiss", Map.of("reason", "Noise")),
                409,
                "not_dismissible");
        SECOND.heal();
        market.after(Duration.ofHours(2));
        deal.assertBalances("held 100");
    }

    @Test
    @Tag("full")
    void whileThePollerIsFarBehindNewIntentsAreRefusedAndThenItCatchesUp() {
        Deal paidDuringTheOutage = market.order("100").intend(Map.of("network", "ethereum"));
        Deal turnedAway = market.order("100");
        paidDuringTheOutage.pay("100");
        market.client.advanceClock(Duration.ofDays(1));
        market.ethereum.mine(7200);

        assertRefused(turnedAway.askForIntent(Map.of("network", "ethereum")), 503, "poller_lagging");
        assertThat(market.admin
                        .get("/shkeeper/wallet-monitor/status")
                        .data()
                        .path("isMonitoring")
                        .asBoolean(true))
                .isFalse();
        market.poll();

        paidDuringTheOutage.assertBalances("held 100");
        turnedAway.askForIntent(Map.of("network", "ethereum")).expect(200);
    }

    private static void both(Fault fault) {
        FIRST.inject(fault);
        SECOND.inject(fault);
    }
}
