package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Caller;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Today's code takes over the work that {@link ReleaseRecorder} left under way in a release. */
class ReleasedDataTest {
    private final Map<String, Deal> deals = new TreeMap<>();
    private ReleaseFixture old;
    private Market market;

    @ParameterizedTest
    @MethodSource("dev.holdfast.e2e.ReleaseFixture#releases")
    void whatAReleaseStoredOpensWholeAndItsWorkIsFinished(String release, @TempDir Path data)
            throws IOException, InterruptedException {
        old = ReleaseFixture.read(release);
        try (var marketplace = new OutboundReceiver();
                Market opened = old.open(data, marketplace)) {
            market = opened;
            old.work().forEach((name, work) -> deals.put(name, dealOf(work)));
            market.client.awaitIdle();
            // The sandbox replays the journal at a start and AWS does not, so the reads must owe nothing to that.
            assertThat(views(ReleaseFixture.items(market, "ViewsTable")))
                    .hasSameElementsAs(views(old.tables().get("ViewsTable")));
            // No event of the release is sent again. One that it did not know may follow its last.
            assertThat(marketplace.received)
                    .allSatisfy(hook ->
                            assertThat(hook.json().at("/data/type").asText()).isEqualTo("refund-address-set"));
            old.answers()
                    .forEach((path, answer) ->
                            assertKept(path, answer, market.admin.get(path).data()));

            repeatRequests();
            retryWebhooks(marketplace);
            sendOldPayouts();
            finishPayIns();
            payEverybody();

            assertThat(market.client.run("auditor").path("solvent").asBoolean()).isTrue();
            assertThat(market.admin.get("/review").data()).isEmpty();
            assertThat(market.admin
                            .get("/stats")
                            .data()
                            .at("/byStatus/released/count")
                            .asInt())
                    .isEqualTo(deals.size());
            CliRun verify = CliRun.of(Map.of(), "verify", "--sandbox", data.toString());
            assertThat(verify.exitCode()).as("%s", verify).isZero();
            assertThat(ReleaseFixture.eventFields(marketplace)).containsAll(old.eventFields());
            assertThat(ReleaseFixture.items(market, "JournalTable"))
                    .containsAll(old.tables().get("JournalTable"));
        }
    }

    private static List<JsonNode> views(Collection<JsonNode> rows) {
        return rows.stream()
                .filter(row -> !row.at("/pk/S").asText().matches("(socket|outbound).*"))
                .toList();
    }

    private void repeatRequests() {
        Caller sameKey = market.admin.header("Idempotency-Key", "tellerPayout");
        assertKept(
                "the repeated release",
                instruction("tellerPayout"),
                sameKey.post(deals.get("tellerPayout").path("/release"), Map.of())
                        .data());
        Deal.assertRefused(sameKey.post(deals.get("held").path("/release"), Map.of()), 409, "idempotency_mismatch");

        for (JsonNode delivery : old.answers().get("/webhooks/deliveries")) {
            market.admin
                    .post("/webhooks/deliveries/" + delivery.path("id").asText() + "/replay")
                    .expect(200);
        }
        market.client.awaitIdle();
        assertThat(market.admin.get("/webhooks/deliveries").data().findValuesAsText("outcome"))
                .containsOnly("processed");
    }

    private void retryWebhooks(OutboundReceiver marketplace) {
        market.client.advanceClock(Duration.ofMinutes(1));
        market.client.run("webhook-retries");
        assertThat(marketplace.received.stream().map(OutboundReceiver.Received::json))
                .containsAll(
                        old.answers().get("/webhooks/outbound?state=pending").findValues("payload"));
    }

    /** Those that name their nonces go first. */
    private void sendOldPayouts() {
        Stream.of("requestPayout", "plainPayout", "tellerPayout")
                .map(this::instruction)
                .forEach(market::sign);
        market.sign(market.secondAdmin
                .post(Market.pathOf(instruction("awaitingApproval")) + "/approve")
                .data());
    }

    private void finishPayIns() {
        Deal registered = deals.get("registered");
        Caller buyer =
                market.client.as(old.work().get("registered").path("buyerId").asText(), "user");
        JsonNode intent = buyer.post("/intents", old.work().get("registered").path("request"))
                .data();
        registered.paymentId = intent.path("paymentId").asText();
        registered.depositAddress = intent.path("walletAddress").asText();
        registered.pay("100");

        Deal open = deals.get("open");
        assertThat(open.link().get(open.path("/checkout")).body()).contains(open.depositAddress);
        open.link()
                .put(open.path("/refund-address"), Map.of("address", open.refundAddress))
                .expect(200);
        open.pay("100");
        for (Deal deal : List.of(registered, open)) {
            String sellerId = deal.payment().path("sellerId").asText();
            market.admin
                    .post(
                            "/destinations",
                            Map.of(
                                    "sellerId",
                                    sellerId,
                                    "network",
                                    "bsc",
                                    "address",
                                    "0x" + deal.paymentId + "0".repeat(16),
                                    "reason",
                                    "By phone"))
                    .expect(200);
        }

        deals.get("partPaid").pay("60");
        Market.transfer(market.bsc, "USDT", market.bsc.account(3), market.bsc.escrow(), "100");
        deals.get("unclaimed")
                .admin(
                        "accept",
                        Map.of(
                                "reason",
                                "The buyer's",
                                "transactionHash",
                                old.work().get("unclaimed").path("hash")))
                .expect(200);
        market.client
                .requestNetwork()
                .pay(deals.get("requestPartPaid").intent.path("requestId").asText());
        Stream.of("shkeeperPartPaid", "tronPartPaid", "importedInvoice")
                .forEach(name -> market.client.shkeeper().deposit(deals.get(name).depositAddress));
        deals.get("disputed")
                .admin("dispute/resolve", Map.of("sellerAmount", "60", "buyerAmount", "40", "reason", "Shared"))
                .expect(200);
        market.settle();
    }

    private void payEverybody() {
        market.sign(deals.get("disputed").refund());
        deals.forEach((name, deal) -> {
            if (old.work().get(name).has("instruction")) return;
            if (!name.equals("disputed")) deal.admin("deliver", Map.of()).expect(200);
            JsonNode instruction = deal.release();
            if (!instruction.path("method").asText().equals("shkeeper")) market.sign(instruction);
        });
        JsonNode fees = market.admin
                .post("/fees/withdraw", Map.of("network", "bsc", "token", "USDT"))
                .data();
        assertThat(fees.path("instructions").findValuesAsText("paymentId")).contains(deals.get("sold").paymentId);
        market.sign(fees);
        market.settle();
        market.client.run("reconciler");

        assertThat(market.admin.get("/instructions").data()).as("open payouts").isEmpty();
        deals.forEach((name, deal) -> deal.assertBalances(
                switch (name) {
                    case "awaitingApproval" -> "released 1950, fees 50";
                    case "disputed" -> "released 58.5, refunded 40, fees 1.5";
                    case "importedEscrow" -> "released 100";
                    case "importedInvoice" -> "released 100, fees 2";
                    case "requestPartPaid", "requestPayout" -> "released 97.5, fees 2.55";
                    case "shkeeperPartPaid", "tronPartPaid", "tronPayout" -> "released 97.5, fees 4.5";
                    default -> "released 97.5, fees 2.5";
                }));
        assertThat(Market.balance(market.bsc, "USDT", market.bsc.account(4)))
                .as("the proven address")
                .isEqualTo("97.5");
        for (String name : List.of("sentPayout", "requestPayout", "plainPayout", "tellerPayout")) {
            JsonNode paid = instruction(name);
            assertThat(Market.balance(
                            market.client.chain(paid.at("/asset/network").asText()),
                            "USDT",
                            paid.path("recipient").asText()))
                    .as(name)
                    .isEqualTo("97.5");
        }
    }

    private Deal dealOf(JsonNode work) {
        Deal deal = new Deal(market);
        deal.intent = work.path("intent");
        deal.paymentId = work.path("paymentId").asText();
        deal.depositAddress = work.path("address").asText();
        return deal;
    }

    private JsonNode instruction(String name) {
        return old.work().get(name).required("instruction");
    }

    /** Equal, except that objects may have gained fields. */
    private static void assertKept(String where, JsonNode before, JsonNode now) {
        if (before.isObject() && now.isObject()) {
            before.forEachEntry((name, value) -> assertKept(where + " ." + name, value, now.path(name)));
        } else if (before.isArray() && now.isArray() && before.size() == now.size()) {
            for (int i = 0; i < before.size(); i++) assertKept(where + " [" + i + "]", before.get(i), now.get(i));
        } else {
            assertThat(now.toString()).as(where).isEqualTo(before.toString());
        }
    }
}
