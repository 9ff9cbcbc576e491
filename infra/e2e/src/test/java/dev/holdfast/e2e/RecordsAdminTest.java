package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.ids;
import static dev.holdfast.e2e.Answers.text;
import static dev.holdfast.e2e.Answers.texts;
import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.Decision;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.core.domain.review.Finding;
import dev.holdfast.core.port.store.Journal;
import dev.holdfast.sandbox.client.Answer;
import dev.holdfast.sandbox.client.Caller;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** An admin's rounds: fees, sweeps, findings and a large export. */
class RecordsAdminTest {
    private static final String FEE_WALLET = Market.freshAddress();

    @AutoClose
    private static final Market market = Market.start("FeeWallet", FEE_WALLET);

    @Test
    void feesOfSeveralSalesLeaveInOnePaymentAndOnlyOnce() {
        List<Deal> sales = List.of(market.releasable("100"), market.releasable("40"));
        sales.forEach(sale -> market.sign(sale.release()));
        market.settle();
        Map<String, String> asset = Map.of("network", "BSC", "token", "usdt");
        Caller once = market.admin.header("Idempotency-Key", "fees");

        JsonNode withdrawal = once.post("/fees/withdraw", asset).data();
        assertThat(withdrawal.path("instructions")).hasSize(2);
        assertThat(withdrawal.path("transactions")).hasSize(2);
        assertThat(withdrawal.path("more").asText()).isEqualTo("false");
        assertThat(market.admin.post("/fees/withdraw", asset).data().path("instructions"))
                .isEmpty();
        assertThat(once.post("/fees/withdraw", asset).data()).isEqualTo(withdrawal);

        market.sign(withdrawal);
        market.sign(withdrawal);
        market.settle();
        assertThat(Market.balance(market.bsc, "USDT", FEE_WALLET)).isEqualTo("3.5");
        withdrawal
                .path("instructions")
                .forEach(fee -> assertThat(market.stateOf(fee)).isEqualTo("settled"));
        sales.get(0).assertBalances("released 97.5, fees 2.5");
    }

    @Test
    @Tag("full")
    void repeatedSweepsEmptyEveryDepositAddress() {
        List<Deal> deals = Stream.generate(() -> market.order("10").intend(Map.of("network", "ethereum")))
                .limit(52)
                .toList();
        deals.forEach(deal -> deal.pay("10"));
        market.settle();
        Map<String, String> network = Map.of("network", "Ethereum");

        JsonNode first = market.admin.post("/sweeps", network).data();
        assertThat(first.path("sweeps")).hasSize(50);
        assertThat(first.at("/safeFile/transactions/0/data")).isEqualTo(first.at("/transactions/0/data"));
        var next =
                Map.of("network", "ethereum", "cursor", first.path("nextCursor").asText());
        JsonNode ahead = market.admin.post("/sweeps", next).data();
        market.sign(first);
        JsonNode second = market.admin.post("/sweeps", network).data();
        assertThat(second.path("sweeps")).hasSize(2).isEqualTo(ahead.path("sweeps"));
        assertThat(second.path("more").asText()).isEqualTo("false");
        market.sign(second);

        assertThat(market.admin.post("/sweeps", network).data().path("transactions"))
                .isEmpty();
        assertThat(Market.balance(
                        market.ethereum,
                        "USDT",
                        first.at("/transactions/0/from").asText()))
                .isEqualTo("520");
    }

    @Test
    void aNamedPaymentIsSweptOfATokenThatThePollerHasNotSeen() {
        Deal late = market.intent("10");
        late.pay(market.bsc, "USDC", "3");
        JsonNode named = market.admin
                .post("/sweeps", Map.of("network", "bsc", "paymentIds", List.of(late.paymentId)))
                .data();
        assertThat(named.path("sweeps")).hasSize(1);
        assertThat(texts(named, "sweeps/0/amount", "sweeps/0/asset/token")).containsExactly("3", "USDC");

        market.sign(named);
        assertThat(Market.balance(market.bsc, "USDC", late.depositAddress)).isEqualTo("0");
    }

    @Test
    void aFindingIsDismissedWhateverItsIdHoldsButAShortfallIsNot() {
        market.settle();
        Market.transfer(market.bsc, "USDC", market.bsc.account(5), market.bsc.escrow(), "12");
        market.settle();
        report(
                Finding.Kind.BROKEN_JOURNAL,
                OrderId.registered("a/b ?é".repeat(21)).journal());
        report(Finding.Kind.SHORTFALL, "bsc:USDT:wallet");
        List<JsonNode> findings = findings();
        assertThat(findings)
                .extracting(item -> item.path("kind").asText())
                .containsExactly("shortfall", "broken_journal", "unclaimed_transfer");
        assertThat(findings.get(2).path("amount").asText()).isEqualTo("12");

        Map<String, String> reason = Map.of("reason", "Looked into it");
        assertRefused(market.admin.post(dismissal(findings.get(0)), reason), 409, "not_dismissible");
        assertRefused(market.admin.post(dismissal(findings.get(1))), 400, "missing_field");
        assertRefused(market.admin.post("/review/unknown/dismiss", reason), 404, "not_found");
        for (int index : List.of(1, 2, 2))
            market.admin.post(dismissal(findings.get(index)), reason).expect(200);
        assertThat(findings()).containsExactly(findings.get(0));
    }

    @Test
    void anExportOfMoreThanSixMegabytesArrivesWhole() {
        Caller buyer = market.client.as("collector", "user");
        List<String> made = IntStream.range(0, 22)
                .mapToObj(index -> bulkyPayment(buyer, "template-checkout-" + index))
                .toList();
        market.client.awaitIdle();

        Answer first = buyer.get("/export");
        Answer second = buyer.get("/export?cursor=" + first.header("x-next-cursor"));
        assertThat(second.json().path("complete").asBoolean()).isTrue();
        assertThat(Stream.of(first, second).flatMap(page -> ids(page).stream()))
                .containsExactlyInAnyOrderElementsOf(made);
    }

    /** With more metadata than the API takes at once, all of it quotes, which grow most when escaped. */
    private static String bulkyPayment(Caller buyer, String purchaseRequestId) {
        var cart = Map.of(
                "purchaseRequestId", purchaseRequestId, "sellerOfferId", "offer", "sellerId", "shop", "amount", 1);
        String id = text(buyer.post("/intents", cart), "paymentId");
        Journal<OrderFact> journal = market.storage().orders();
        String name = new OrderId(purchaseRequestId, "collector").journal();
        History<OrderFact> history = journal.read(name);
        OrderFact bulk = new PaymentFact.MetadataSet(id, Map.of("bulk", "\"" + "\\\"".repeat(80_000) + "\""));
        assertThat(journal.append(new Commit<>(
                        name,
                        history.version() + 1,
                        Instant.now(),
                        Command.system("test"),
                        id,
                        Decision.of(bulk),
                        history.headHash())))
                .isTrue();
        return id;
    }

    private static void report(Finding.Kind kind, String subject) {
        market.storage()
                .keys()
                .findings()
                .report(new Finding(Finding.idOf(kind, subject), kind, "bsc", "Planted", null, null, Instant.now()));
    }

    private static List<JsonNode> findings() {
        return market.admin
                .get("/review")
                .data()
                .valueStream()
                .filter(item -> item.has("foundAt"))
                .toList();
    }

    private static String dismissal(JsonNode finding) {
        return "/review/" + finding.path("id").asText() + "/dismiss";
    }
}
