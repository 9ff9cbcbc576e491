package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.sandbox.SandboxInfo;
import dev.holdfast.sandbox.support.Json;
import dev.holdfast.servers.DevChain;
import dev.holdfast.servers.ProjectRoot;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Pins the release that is checked out, for {@link ReleasedDataTest} and {@link ReleaseSurfaceTest}:
 *
 * <pre>
 * mvn verify -Dquick -Dtest=ReleaseRecorder -Dsurefire.failIfNoSpecifiedTests=false -Drelease=COMMIT
 * </pre>
 */
@EnabledIfSystemProperty(named = "release", matches = ".+")
class ReleaseRecorder {
    private static final Map<String, String> TRON = Map.of("provider", "shkeeper", "network", "tron", "token", "USDT");
    private static final Map<String, String> REQUEST = Map.of("provider", "request.network");

    private final Map<String, Deal> deals = new TreeMap<>();
    private final Map<String, ObjectNode> work = new TreeMap<>();
    private Market market;

    @Test
    void pin(@TempDir Path data) throws IOException, InterruptedException {
        String release = System.getProperty("release");
        Process diff = new ProcessBuilder("git", "diff", "--quiet", release, "--", ".", ":!infra/e2e")
                .directory(ProjectRoot.find().toFile())
                .start();
        assertThat(diff.waitFor())
                .as("differences from %s outside infra/e2e", release)
                .isZero();

        Map<String, String> files = new TreeMap<>();
        Map<String, List<JsonNode>> tables = new TreeMap<>();
        ReleaseFixture fixture;
        try (var marketplace = new OutboundReceiver();
                Market started = Market.start(ReleaseFixture.options(data, marketplace))) {
            market = started;
            marketplace.answer = event -> event.type().equals("payout-completed") ? 500 : 204;
            importOldPayments(data);
            startPayIns();
            startPayouts();
            long now = market.client.advanceClock(Duration.ofSeconds(1)).getEpochSecond();
            market.client.awaitIdle();
            Map<String, JsonNode> answers = answers();
            SandboxInfo info = market.client.info();
            for (String table : info.tables().keySet()) tables.put(table, ReleaseFixture.items(market, table));
            fixture = new ReleaseFixture(
                    now, info.apiUrl(), files, tables, work, answers, ReleaseFixture.eventFields(marketplace));
        }
        for (DevChain.Preset chain : DevChain.Preset.values()) {
            String folder = "chains/" + chain.network();
            files.put(
                    folder + "/state.json",
                    ReleaseFixture.withoutThirdPartyCode(chain, data.resolve(folder + "/state-on-exit.json")));
        }
        for (String folder : List.of("secrets", "providers")) {
            try (Stream<Path> found = Files.walk(data.resolve(folder))) {
                for (Path file : found.filter(Files::isRegularFile).toList()) {
                    files.put(data.relativize(file).toString(), Files.readString(file));
                }
            }
        }
        Path folder = Files.createDirectories(ReleaseFixture.FOLDER.resolve(release));
        Files.write(
                folder.resolve(ReleaseFixture.SURFACE), ReleaseSurface.today().listing());
        fixture.write(release);
    }

    private void importOldPayments(Path data) throws IOException, InterruptedException {
        Deal escrow = new Deal(market);
        Deal invoice = new Deal(market);
        ImportRecord paid = new ImportRecord(escrow, "other");
        ImportRecord unpaid = new ImportRecord(invoice, "shkeeper").unpaid().with("blockchain.network", "tron");
        SandboxInfo info = market.client.info();
        JsonNode atShkeeper = ReleaseFixture.post(
                URI.create(info.shkeeper().url() + "/api/v1/USDT/payment_request"),
                Map.of(
                        "external_id",
                        unpaid.id,
                        "fiat",
                        "USD",
                        "amount",
                        "100",
                        "callback_url",
                        info.apiUrl() + "/api/payment/shkeeper/webhook"),
                "X-Shkeeper-Api-Key",
                info.shkeeper().apiKey());
        invoice.depositAddress = atShkeeper.required("wallet").asText();
        unpaid.with("metadata.walletAddress", invoice.depositAddress).with("metadata.shkeeperData.amount", "102");
        Path export = Files.write(data.resolve("payments.json"), List.of(paid.toString(), unpaid.toString()));
        CliRun run = CliRun.of(Map.of(), "import", export.toString(), "--apply", "--sandbox", data.toString());
        assertThat(run.exitCode()).as("%s", run).isZero();
        // Before the poller's first block, so that it is no unclaimed transfer.
        market.bsc.mint("USDT", market.bsc.escrow(), Market.units(market.bsc, "USDT", "100"));
        settleBsc();
        note("importedEscrow", escrow.withAddresses());
        note("importedInvoice", invoice);
    }

    private void startPayIns() {
        Deal registered = market.order("100");
        work.put(
                "registered",
                Json.MAPPER.valueToTree(
                        Map.of("buyerId", registered.buyerId, "request", registered.intentRequest(Map.of()))));
        note("open", market.intent("100"));
        note("partPaid", market.intent("100").withAddresses()).pay("40");
        for (String name : List.of("disputed", "sold", "sentPayout", "tellerPayout")) {
            note(name, market.intent("100").withAddresses()).pay("100");
        }
        note("awaitingApproval", market.intent("2000").withAddresses()).pay("2000");
        note(
                        "plainPayout",
                        market.order("100")
                                .intend(Map.of("network", "ethereum"))
                                .withAddresses())
                .pay("100");

        Deal held = note("held", market.intent("100"));
        held.pay("100");
        String wallet = market.bsc.account(4);
        ObjectNode proof = Json.object().put("network", "bsc").put("address", wallet);
        JsonNode challenge =
                held.seller().post("/destinations/challenge", proof).data();
        proof.put(
                "signature",
                market.bsc.personalSign(wallet, challenge.path("message").asText()));
        held.seller().post("/destinations", proof).expect(200);

        Deal direct = saveDirect("direct");
        String signature = market.bsc.personalSign(
                market.bsc.account(3), direct.intent.path("claimMessage").asText());
        direct.buyer()
                .put("/decentralized/update", Map.of("paymentId", direct.paymentId, "signature", signature))
                .expect(200);
        saveDirect("unclaimed");
        work.get("unclaimed")
                .put("hash", Market.transfer(market.bsc, "USDT", market.bsc.account(5), market.bsc.escrow(), "100"));

        Map.of("requestPartPaid", "40", "requestPayout", "100").forEach((name, amount) -> {
            Deal deal = note(name, market.order("100").intend(REQUEST).withAddresses());
            market.client.requestNetwork().pay(deal.intent.path("requestId").asText(), "", amount);
        });
        note(
                        "shkeeperPartPaid",
                        market.order("100")
                                .intend(Map.of("provider", "shkeeper"))
                                .withAddresses())
                .pay("40");
        market.client
                .shkeeper()
                .deposit(note("tronPartPaid", market.order("100").intend(TRON)).depositAddress, "40");
        market.client.shkeeper().deposit(note("tronPayout", market.order("100").intend(TRON)).depositAddress);
        for (String name : List.of("tronPartPaid", "tronPayout", "importedInvoice")) {
            market.admin
                    .post(
                            "/destinations",
                            Map.of(
                                    "sellerId",
                                    deals.get(name).sellerId,
                                    "network",
                                    "tron",
                                    "address",
                                    "TJRabPrwbZy45sbavfcjinPJC18kjpRTv8",
                                    "reason",
                                    "Checked by phone"))
                    .expect(200);
        }
        market.settle();
    }

    private void startPayouts() {
        Deal disputed = deals.get("disputed");
        disputed.buyer()
                .post(disputed.path("/dispute"), Map.of("reason", "Damaged"))
                .expect(200);
        market.sign(release("sold", Map.of()));
        settleBsc();
        market.client.run("reconciler");
        assertThat(market.client.run("auditor").path("solvent").asBoolean()).isTrue();

        market.sign(release("sentPayout", Map.of()));
        release("requestPayout", Map.of("method", "request.network"));
        release("plainPayout", Map.of("method", "admin_wallet", "reason", "By hand"));
        release("tellerPayout", Map.of());
        release("awaitingApproval", Map.of());
        release("tronPayout", Map.of());
    }

    private Map<String, JsonNode> answers() {
        Deal sold = deals.get("sold");
        List<String> paths = new ArrayList<>(List.of(
                "?status=all",
                "/stats",
                "/instructions?state=all",
                "/review",
                "/solvency",
                "/shkeeper/auto-webhook/status",
                "/webhooks/deliveries",
                "/webhooks/outbound?state=pending",
                "/webhooks/outbound?state=delivered&limit=3",
                "/user/" + sold.sellerId + "?status=all",
                "/stats/" + sold.buyerId,
                "/search?q=" + sold.depositAddress,
                "/orders/" + sold.orderId,
                "/destinations?sellerId=" + deals.get("held").sellerId));
        deals.values().forEach(deal -> paths.addAll(List.of(deal.path("/funds"), deal.path("/ledger"))));
        Map<String, JsonNode> answers = new TreeMap<>();
        paths.forEach(path -> answers.put(path, market.admin.get(path).data()));
        return answers;
    }

    /** Blocks are the bulk of the fixture, so the other chain gets none that it does not need. */
    private void settleBsc() {
        market.bsc.mine(16);
        market.poll();
    }

    private Deal saveDirect(String name) {
        Deal deal = market.order("100");
        deal.intent = deal.buyer()
                .post(
                        "/decentralized/save",
                        Map.of("purchaseRequestId", deal.orderId, "buyerId", deal.buyerId, "amount", "100"))
                .data();
        deal.paymentId = deal.intent.path("id").asText();
        return note(name, deal.withAddresses());
    }

    private Deal note(String name, Deal deal) {
        deals.put(name, deal);
        work.put(
                name,
                Json.object()
                        .put("paymentId", deal.paymentId)
                        .put("address", deal.depositAddress)
                        .set("intent", deal.intent));
        return deal;
    }

    /** The work's name is the idempotency key. */
    private JsonNode release(String name, Map<String, String> body) {
        String path = deals.get(name).deliver().path("/release");
        JsonNode instruction =
                market.admin.header("Idempotency-Key", name).post(path, body).data();
        work.get(name).set("instruction", instruction);
        return instruction;
    }
}
