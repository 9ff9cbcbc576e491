package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.ids;
import static dev.holdfast.e2e.Answers.text;
import static dev.holdfast.e2e.Answers.texts;
import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.providers.RetrySettings;
import dev.holdfast.providers.shkeeper.Coin;
import dev.holdfast.providers.shkeeper.ShkeeperClient;
import dev.holdfast.sandbox.SandboxInfo;
import dev.holdfast.sandbox.client.Listener;
import dev.holdfast.sandbox.client.ProviderControls.Webhooks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code import} into a running sandbox, and what the service does with old payments afterwards. */
class ImportTest {

    @AutoClose
    private static final Market market = Market.start();

    @TempDir
    static Path folder;

    @BeforeAll
    static void start() {

        market.settle();
    }

    @AfterAll
    static void verify() {
        assertThat(holdfast("verify").path("faults")).isEmpty();
    }

    @Test
    void aFinishedSaleKeepsItsIdsDatesAndMetadataAndIsNeverPayableAgain() {
        Deal deal = new Deal(market);
        ImportRecord payIn = new ImportRecord(deal, "shkeeper")
                .with("metadata.shkeeperInvoiceId", "17")
                .with("metadata.shkeeperData.fiat", "USD")
                .with("metadata.title", "Café table")
                .with("metadata.ipAddress", "203.0.113.9");
        ImportRecord payout = new ImportRecord(deal, "shkeeper").payout("out", "97.5");

        assertThat(apply(payout, payIn)).isEqualTo("2 0 0 0");

        JsonNode payment = deal.payment();
        assertThat(texts(
                        payment,
                        "createdAt",
                        "completedAt",
                        "updatedAt",
                        "blockchain/transactionHash",
                        "metadata/title",
                        "metadata/legacyProvider",
                        "metadata/shkeeperInvoiceId",
                        "metadata/providers/shkeeper/invoiceId",
                        "metadata/providers/shkeeper/data/fiat"))
                .containsExactly(
                        ImportRecord.CREATED_AT,
                        "2024-03-01T10:05:00.000Z",
                        "2024-03-02T00:00:00.000Z",
                        payIn.hash,
                        "Café table",
                        "shkeeper",
                        "17",
                        "17",
                        "USD");
        assertThat(deal.buyer().get(deal.path("")).body()).contains("shkeeperData", "203.0.113.9");
        assertThat(deal.seller().get(deal.path("")).body())
                .contains("shkeeperData")
                .doesNotContain("203.0.113.9");
        assertThat(deal.standing()).isEqualTo("released/released");
        deal.assertBalances("released 97.5, fees 2.5");
        assertThat(deal.buyer().get(deal.path("/ledger")).data().findValuesAsText("evidence"))
                .contains("legacy_database")
                .doesNotContain("chain");
        assertThat(text(deal.seller().get("/" + payout.id), "metadata/paymentId"))
                .isEqualTo(payIn.id);
        assertThat(market.admin.get("/search?q=" + payout.hash).data().findValuesAsText("_id"))
                .contains(payout.id);
        assertThat(ids(deal.buyer().get("/user/" + deal.buyerId + "?status=all")))
                .containsExactlyInAnyOrder(payIn.id, payout.id);
        assertThat(deal.buyer().get("/stats").data().path("successfulPayments").asInt())
                .isEqualTo(1);
        assertRefused(deal.withAddresses().admin("release", Map.of()), 409, "not_releasable");
        assertRefused(deal.admin("refund", Map.of()), 409, "exceeds_balance");
    }

    @Test
    void aDryRunAndASecondRunWriteNothingAndAnInterruptedRunResumes() {
        Deal deal = new Deal(market);
        Object[] file = {
            new ImportRecord(deal, "shkeeper"),
            new ImportRecord(deal, "shkeeper").unpaid().in("cancelled", null),
            "{\"_id\": broken",
            new ImportRecord(new Deal(market), "other").with("blockchain.transactionHash", "SIM_1")
        };
        var before = market.everythingStored();
        assertThat(counts(holdfast("import", write(file)))).isEqualTo("2 0 1 1");
        assertThat(market.everythingStored()).isEqualTo(before);

        apply(file[0]);
        assertThat(apply(file)).isEqualTo("1 1 1 1");
        var after = market.everythingStored();

        assertThat(apply(file)).isEqualTo("0 2 1 1");
        assertThat(market.everythingStored()).isEqualTo(after);
        deal.assertBalances("held 100");
    }

    @Test
    void oldEscrowMoneyIsMissedUntilItIsMovedAndThenLeavesOnceWithLiveEventsOnly() {
        Deal deal = new Deal(market);
        Deal finished = new Deal(market);
        try (Listener buyer = deal.buyer().listen()) {
            apply(
                    new ImportRecord(deal, "amn.scanner"),
                    new ImportRecord(finished, "other"),
                    new ImportRecord(finished, "other").payout("out", "97.5"));
            assertThat(deal.payment().path("provider").asText()).isEqualTo("amn.scanner");
            assertThat(shortfall()).isEqualTo("100");
            Market.transfer(market.bsc, "USDT", market.bsc.account(2), market.bsc.escrow(), "100");
            assertThat(shortfall()).isEqualTo("0");

            market.sign(deal.withAddresses().deliver().release());
            market.settle();

            buyer.await("payment-update", data -> data.path("status").asText().equals("released"));
            assertThat(buyer.messages().toString()).doesNotContain("payment-confirmed");
        }
        assertThat(deal.sellerBalance()).isEqualTo("100");
        assertRefused(deal.admin("release", Map.of()), 409, "not_releasable");
        assertThat(shortfall()).isEqualTo("0");
    }

    @Test
    void whatShkeeperHoldsIsRefundedByShkeeperAndALaterExportCannotPayItAgain() {
        Deal deal = new Deal(market);
        ImportRecord payIn = new ImportRecord(deal, "shkeeper");
        apply(payIn);
        market.client.shkeeper().fund("BNB-USDT", "100");

        assertRefused(deal.withAddresses().admin("refund", Map.of("method", "teller")), 409, "wrong_custody");
        deal.refund();
        market.reconcile();
        assertThat(deal.refundBalance()).isEqualTo("100");

        assertThat(apply(payIn, new ImportRecord(deal, "shkeeper").payout("out", "100")))
                .isEqualTo("0 0 2 0");
        deal.assertBalances("refunded 100");
        assertThat(market.reviewOf(deal.paymentId)).containsExactly("ambiguous_import");
    }

    @Test
    void aPaymentThatComesIntoDoubtLosesItsOpenPayout() {
        Deal deal = new Deal(market);
        ImportRecord payIn = new ImportRecord(deal, "shkeeper").in("completed", "releasable");
        apply(payIn);
        JsonNode held =
                deal.withAddresses().admin("release", Map.of("hold", true)).data();

        apply(payIn, new ImportRecord(deal, "shkeeper").payout("out", "100"));

        assertThat(market.stateOf(held)).isEqualTo("cancelled");
    }

    @Test
    void aPayoutThatComesWithoutItsPayInStopsOurOpenOne() {
        Deal deal = new Deal(market);
        apply(new ImportRecord(deal, "shkeeper").in("completed", "releasable"));
        JsonNode held =
                deal.withAddresses().admin("release", Map.of("hold", true)).data();

        apply(new ImportRecord(deal, "shkeeper").payout("out", "100"));

        assertThat(market.stateOf(held)).isEqualTo("cancelled");
    }

    @Test
    void aSecondPayInIsNotReleasableWhileTheOneThatPaidTheSellerIsInDoubt() {
        Deal deal = new Deal(market);
        ImportRecord first =
                new ImportRecord(deal, "shkeeper").in("released", "released").with("blockchain.transactionHash", null);

        assertThat(apply(first, new ImportRecord(deal, "shkeeper").in("completed", "releasable")))
                .isEqualTo("0 0 2 0");
    }

    @Test
    void aRefundIsNeverBookedAgainstAnotherPayInThanItNames() {
        Deal deal = new Deal(market);
        ImportRecord payIn = new ImportRecord(deal, "shkeeper");
        ImportRecord refund =
                new ImportRecord(deal, "shkeeper").payout("refund", "100").with("metadata.paymentId", "f".repeat(24));

        assertThat(apply(payIn, refund)).isEqualTo("0 0 2 0");
    }

    @Test
    void aLineThatIsCutBeforeItsDirectionMayBeAPayout() {
        Deal deal = new Deal(market);
        ImportRecord payIn = new ImportRecord(deal, "shkeeper");
        String payout = new ImportRecord(deal, "shkeeper").payout("out", "100").toString();

        assertThat(apply(payIn, payout.substring(0, payout.indexOf("\"direction\""))))
                .isEqualTo("0 0 1 1");
    }

    @Test
    void aPayoutThatTheOldSystemMadeSinceIsBookedByTheNextImportAndNoOlderFileUndoesIt() {
        Deal deal = new Deal(market);
        ImportRecord payIn = new ImportRecord(deal, "shkeeper").in("completed", "releasable");
        ImportRecord payout = new ImportRecord(deal, "shkeeper").payout("out", "100");
        apply(payIn);

        assertThat(apply(payout)).isEqualTo("0 0 1 0");
        assertThat(apply(payIn)).isEqualTo("0 1 0 0");
        assertRefused(deal.withAddresses().admin("release", Map.of()), 409, "import_ambiguous");

        assertThat(apply(payIn, payout)).isEqualTo("2 0 0 0");
        deal.assertBalances("released 100");
        assertThat(market.reviewOf(deal.paymentId)).isEmpty();
    }

    @Test
    void aPayoutThatCameBeforeItsPayInIsRemembered() {
        Deal deal = new Deal(market);
        ImportRecord payIn = new ImportRecord(deal, "shkeeper");
        ImportRecord payout = new ImportRecord(deal, "shkeeper").payout("refund", "100");

        assertThat(apply(payout)).isEqualTo("0 0 1 0");
        assertThat(market.reviewOf(payout.id)).containsExactly("unexplained_outflow");
        assertThat(apply(payIn)).isEqualTo("0 0 1 0");
        assertThat(apply(payIn, payout)).isEqualTo("2 0 0 0");

        assertThat(deal.standing()).isEqualTo("refunded/refunded");
        assertThat(market.reviewOf(payout.id)).isEmpty();
    }

    @Test
    void anAmbiguousRecordIsVisibleAndFrozenUntilACorrectedOneIsImported() {
        Deal deal = new Deal(market);
        ImportRecord record = new ImportRecord(deal, "shkeeper").with("blockchain.transactionHash", "SIM_1709");

        assertThat(apply(record)).isEqualTo("0 0 1 0");
        assertThat(deal.payment().at("/blockchain/transactionHash").asText()).isEqualTo("SIM_1709");
        assertThat(market.reviewOf(deal.paymentId)).containsExactly("ambiguous_import");
        deal.withAddresses().assertBalances("");
        assertRefused(deal.admin("release", Map.of()), 409, "not_funded");
        assertRefused(deal.admin("accept", Map.of("reason", "Looks fine")), 409, "nothing_to_accept");

        assertThat(apply(record.with("blockchain.transactionHash", record.hash)))
                .isEqualTo("1 0 0 0");
        deal.assertBalances("held 100");
        assertThat(market.reviewOf(deal.paymentId)).isEmpty();
    }

    @Test
    void ofSeveralPaymentsForARegisteredOrderOneFundsItAndASecondPaidOneIsTheBuyers() {
        Deal deal = market.intent("100");
        ImportRecord first = new ImportRecord(deal, "shkeeper");
        ImportRecord second = new ImportRecord(deal, "shkeeper");
        ImportRecord abandoned = new ImportRecord(deal, "request.network").unpaid();

        assertThat(apply(abandoned, second, first)).isEqualTo("3 0 0 0");

        assertThat(deal.standing()).isEqualTo("cancelled/cancelled");
        Deal.assertBalances(market.admin.get("/" + first.id + "/funds").data(), "held 100");
        Deal.assertBalances(market.admin.get("/" + second.id + "/funds").data(), "surplus 100");
        assertThat(text(market.admin.get("/" + abandoned.id), "status")).isEqualTo("failed");
    }

    @Test
    void twoBuyersOfOneTemplateDoNotMeet() {
        Deal one = new Deal(market);
        Deal other = new Deal(market);

        apply(
                new ImportRecord(one, "shkeeper").with("purchaseRequestId", "template-checkout-7"),
                new ImportRecord(other, "shkeeper").with("purchaseRequestId", "template-checkout-7"));

        one.assertBalances("held 100");
        other.assertBalances("held 100");
        one.buyer().get(other.path("")).expect(404);
    }

    @Test
    void aPendingInvoiceCompletesFromItsLogOnAWebhookThatCameBeforeTheImport() {
        Deal deal = new Deal(market);
        deal.depositAddress = Market.freshAddress();
        ImportRecord record = new ImportRecord(deal, "shkeeper")
                .unpaid()
                .with("expiresAt.$date", "2024-03-01T11:00:00Z")
                .with("metadata.walletAddress", deal.depositAddress)
                .with("metadata.shkeeperData.amount", "102");
        String hash = deal.pay("102");
        market.settle();
        webhook(record.id, "BNB-USDT", hash);

        apply(record);
        assertThat(deal.standing()).isEqualTo("pending/unfunded");
        market.client.advanceClock(Duration.ofMinutes(5));
        market.reconcile();

        deal.assertBalances("held 100, fees 2");
        assertThat(deal.payment().at("/transfers/0/evidence").asText()).isEqualTo("chain");
        assertThat(apply(record.in("completed", "funded").with("blockchain.transactionHash", hash)))
                .isEqualTo("1 0 0 0");
        deal.assertBalances("held 100, fees 2");
    }

    @Test
    void onTronALateWebhookUnderTheOldExternalIdFundsAPendingInvoiceAndAddsNothingToAPaidOne() {
        Deal pending = new Deal(market);
        Deal paid = new Deal(market);
        ImportRecord counted = new ImportRecord(paid, "shkeeper").with("blockchain.network", "tron");
        String countedInvoice = oldTronInvoice(counted.id);
        String namedPart = market.client.shkeeper().deposit(countedInvoice, "60");
        String otherPart = market.client.shkeeper().deposit(countedInvoice, "42");
        String pendingInvoice = oldTronInvoice("inv-a");
        apply(
                counted.with("blockchain.transactionHash", namedPart),
                new ImportRecord(pending, "shkeeper")
                        .unpaid()
                        .with("blockchain.network", "tron")
                        .with("providerPaymentId", "inv-a"));

        webhook("inv-a", "USDT", "cd".repeat(32));
        pending.assertBalances("");
        webhook("inv-a", "USDT", market.client.shkeeper().deposit(pendingInvoice));
        webhook(counted.id, "USDT", namedPart);
        webhook(counted.id, "USDT", otherPart);

        pending.assertBalances("held 100, surplus 2");
        paid.assertBalances("held 100");
    }

    @Test
    void aTransferThatTheOldSystemTookDuringRollOutFundsNoOtherPayment() {
        String hash = Market.transfer(market.ethereum, "USDC", market.ethereum.account(1), market.bsc.escrow(), "100");
        market.settle();
        apply(new ImportRecord(new Deal(market), "decentralized")
                .with("blockchain.network", "ethereum")
                .with("amount.currency", "USDC")
                .with("blockchain.transactionHash", hash));
        Deal direct = market.order("100");
        direct.saveDirect(Map.of("sellerId", direct.sellerId, "amount", 100, "network", "ethereum", "token", "USDC"));

        assertThat(direct.admin("accept", Map.of("transactionHash", hash, "reason", "The buyer says so"))
                        .status())
                .isIn(409, 422);

        direct.assertBalances("");
        market.settle();
        market.client.run("auditor");
        assertThat(market.admin.get("/review").body()).doesNotContain(hash);
    }

    @Test
    void aTransactionThatIsBookedHereAlreadyIsNotImportedOnTop() {
        Deal live = market.intent("100");
        String hash = live.pay("100");
        market.settle();

        assertThat(apply(new ImportRecord(new Deal(market), "other").with("blockchain.transactionHash", hash)))
                .isEqualTo("0 0 1 0");
    }

    private static String shortfall() {
        market.settle();
        return market.audit("bsc", "USDT").path("shortfall").asText();
    }

    /** Makes an invoice for 100 USD as the old system did, and returns its address. Its callbacks are dropped. */
    private static String oldTronInvoice(String externalId) {
        SandboxInfo info = market.sandbox.info();
        market.client.shkeeper().webhooks(Webhooks.DROP);
        var settings = new ShkeeperClient.Settings(
                info.shkeeper().url(),
                info.shkeeper().apiKey(),
                info.shkeeper().username(),
                info.shkeeper().password());
        return new ShkeeperClient(settings, RetrySettings.DEFAULT, Clock.systemUTC())
                .createInvoice(
                        Coin.of("tron", "USDT").orElseThrow(),
                        externalId,
                        "USD",
                        new BigDecimal("100"),
                        info.apiUrl() + "/shkeeper/webhook")
                .address();
    }

    /** A deposit of 102 that SHKeeper recorded while the old system was running. */
    private static void webhook(String externalId, String crypto, String txid) {
        String body = """
                {"external_id":"%1$s","crypto":"%2$s","status":"PAID","paid":true,"transactions":\
                [{"txid":"%3$s","crypto":"%2$s","amount_crypto":"102","date":"2024-03-01 10:03:00","trigger":true}]}\
                """.formatted(externalId, crypto, txid);
        market.shkeeperCallsBack(body);
    }

    /** Returns how many were migrated, skipped, ambiguous and failed. */
    private static String apply(Object... records) {
        JsonNode report = holdfast("import", write(records), "--apply");
        market.client.awaitIdle();
        return counts(report);
    }

    private static String counts(JsonNode report) {
        return String.join(" ", texts(report, "migrated", "skipped", "ambiguous", "failed"));
    }

    private static String write(Object... records) {
        try {
            return Files.write(
                            folder.resolve("payments.json"),
                            Stream.of(records).map(Object::toString).toList())
                    .toString();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private static JsonNode holdfast(String... arguments) {
        CliRun run = market.command(
                Stream.concat(Stream.of(arguments), Stream.of("--json")).toArray(String[]::new));
        assertThat(run.out()).as(run.err()).isNotEmpty();
        return run.json();
    }
}
