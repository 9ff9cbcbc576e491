package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.ids;
import static dev.holdfast.e2e.Answers.text;
import static dev.holdfast.e2e.Deal.assertRefused;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Answer;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Reading a small marketplace. No test changes it, so each can count everything. */
class RecordsTest {
    private static final String FORMULA = "=HYPERLINK(\"x\"),Zoë;@sum";
    private static final String TEMPLATE_ORDER = "template-checkout-ABC";

    @AutoClose
    private static final Market market = Market.start("FeeWallet", Market.freshAddress());

    private static Deal sold;
    private static Deal overpaid;
    private static Deal waiting;
    private static String hash;
    private static String release;
    private static String feeWithdrawal;
    private static String template;
    private static String bigRelease;
    private static Deal big;

    @BeforeAll
    static void trade() {
        sold = market.releasable("100");
        JsonNode instruction = sold.release();
        release = instruction.path("id").asText();
        market.sign(instruction);
        overpaid = market.intent("40");
        hash = overpaid.pay("50.5");
        market.settle();
        overpaid.dispute("Never came");
        feeWithdrawal = text(
                market.admin.post("/fees/withdraw", Map.of("network", "bsc", "token", "USDT")), "instructions/0/id");
        big = market.releasable("2000");
        bigRelease = big.release().path("id").asText();
        waiting = market.intent("7");
        var cart = Map.of(
                "purchaseRequestId",
                TEMPLATE_ORDER,
                "sellerOfferId",
                "-2+3",
                "sellerId",
                FORMULA,
                "amount",
                "0.000001");
        template = text(market.client.as("00123", "user").post("/intents", cart), "paymentId");
        market.client.awaitIdle();
    }

    @Test
    void anAdminSeesEverythingNewestFirstByCursorOrByOffset() {
        List<String> all = List.of(
                template,
                waiting.paymentId,
                bigRelease,
                big.paymentId,
                feeWithdrawal,
                overpaid.paymentId,
                release,
                sold.paymentId);
        List<String> walked = new ArrayList<>();
        String cursor = "";
        do {
            Answer page = market.admin.get("?status=ALL&limit=2&cursor=" + cursor);
            assertThat(ids(page)).hasSize(2);
            walked.addAll(ids(page));
            cursor = page.json().path("nextCursor").textValue();
        } while (cursor != null);

        assertThat(walked).isEqualTo(all);
        assertThat(ids(market.admin.get("?status=all&limit=3&offset=4"))).isEqualTo(all.subList(4, 7));
        assertThat(ids(market.admin.get("?status=all&offset=9"))).isEmpty();
        assertThat(market.admin.get("?status=released").data().get(0)).isEqualTo(sold.payment());
    }

    @Test
    void theStatusFilterIsForgivingAndDefaultsToCompleted() {
        assertThat(ids(market.admin.get(""))).containsExactly(big.paymentId, overpaid.paymentId, release);
        assertThat(ids(market.admin.get("?status=" + encoded(" Success , RELEASED,"))))
                .containsExactly(big.paymentId, overpaid.paymentId, release, sold.paymentId);
        assertThat(ids(market.admin.get("?status=pending&offset=1&limit=2")))
                .containsExactly(waiting.paymentId, bigRelease);
        assertThat(ids(market.admin.get("?status=processing"))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "?status=paid,status",
        "?limit=0,limit",
        "?offset=-1,offset",
        "?cursor=abc,cursor",
        "/export?format=xml,format",
        "/instructions?state=done,state"
    })
    void aBadParameterIsNamed(String path, String field) {
        assertThat(market.admin.get(path).expect(400).json().path("field").asText())
                .isEqualTo(field);
    }

    @Test
    void usersSeeTheirOwnPaymentsAndPayoutsAndNoFees() {
        for (String path : List.of("", "/user/" + sold.sellerId, "/decentralized/history/" + sold.sellerId, "/export"))
            assertThat(ids(sold.seller().get(path + "?status=all"))).containsExactly(release, sold.paymentId);
        assertThat(ids(market.admin.get("/export/" + sold.buyerId))).containsExactly(release, sold.paymentId);
        assertThat(ids(sold.rival().get("?status=all"))).isEmpty();
    }

    @Test
    void statsCountPayInsAndAddUpTheFunds() {
        JsonNode all = market.admin.get("/payments/stats").data();
        assertThat(all).isEqualTo(market.admin.get("/stats").data());
        assertThat(all.path("totalPayments").asInt()).isEqualTo(5);
        assertThat(all.path("successfulPayments").asInt()).isEqualTo(3);
        assertThat(all.at("/byStatus/pending/amounts/0/amount").asText()).isEqualTo("7.000001");
        Deal.assertBalances(all.at("/funds/0"), "disputed 40, releasing 2000, released 97.5, fees 2.5, surplus 10.5");

        JsonNode own = sold.seller().get("/stats").data();
        assertThat(own.path("totalPayments").asInt()).isEqualTo(1);
        assertThat(own.at("/byStatus/released/amounts/0/amount").asText()).isEqualTo("100");
        assertThat(own.has("funds")).isFalse();
        assertThat(text(market.stranger.get("/stats"), "totalPayments")).isEqualTo("0");
    }

    @Test
    void aCsvKeepsUsersTextAsText() throws IOException {
        Answer answer = market.admin.get("/payments/export?format=CSV");
        List<CSVRecord> rows = parse(answer);
        assertThat(rows).hasSize(8);
        assertThat(rows.get(0).toMap())
                .containsEntry("sellerId", "'=HYPERLINK(\"x\"),Zoë;'@sum")
                .containsEntry("sellerOfferId", "'-2+3")
                .containsEntry("buyerId", "'00123")
                .containsEntry("amount", "0.000001");
        assertThat(answer.header("content-disposition")).endsWith("\"payments.csv\"");
    }

    @Test
    void anExportThatGoesOnSaysSoEverywhere() throws IOException {
        Answer first = market.admin.get("/export?format=csv&limit=5");
        String cursor = first.header("x-next-cursor");
        assertThat(first.header("content-disposition")).contains("incomplete");
        assertThat(parse(first).get(5).get(0)).startsWith("INCOMPLETE").endsWith(cursor);
        assertThat(parse(market.admin.get("/export?format=csv&limit=5&cursor=" + cursor)))
                .hasSize(3);
        assertThat(market.admin.get("/export?limit=5").json().path("complete").asText())
                .isEqualTo("false");
    }

    @Test
    void searchFindsWhateverIsPastedInAnyCase() {
        String reference = overpaid.payment().path("paymentRef").asText();
        for (String term : List.of(
                overpaid.paymentId,
                reference,
                reference.substring(4),
                overpaid.orderId,
                overpaid.depositAddress,
                hash,
                hash.substring(2))) {
            assertThat(search("\u00a0" + term.toUpperCase(Locale.ROOT) + " \n"))
                    .as(term)
                    .containsExactly(overpaid.paymentId);
            assertThat(search(term.toLowerCase(Locale.ROOT))).as(term).containsExactly(overpaid.paymentId);
        }
        assertThat(search(TEMPLATE_ORDER.toLowerCase(Locale.ROOT))).containsExactly(template);
        assertThat(search(sold.payoutAddress)).containsExactly(release);
        assertThat(search(market.bsc.account(Deal.BUYER_ACCOUNT)))
                .containsExactly(big.paymentId, overpaid.paymentId, sold.paymentId);
        assertThat(search("nothing like it")).isEmpty();
        assertRefused(market.admin.get("/search?q=%20"), 400, "missing_field");
    }

    @Test
    void debugShowsTheHashChainAndTheWatch() {
        JsonNode debug = market.admin.get(waiting.path("/debug")).data();
        assertThat(debug.at("/journal/1/previousHash").asText())
                .hasSize(64)
                .isEqualTo(debug.at("/journal/0/hash").asText());
        assertThat(debug.at("/journal/1/facts/0/fact").asText()).isEqualTo("PaymentOpened");
        assertThat(debug.at("/watch/address").asText()).isEqualTo(waiting.depositAddress);
        assertThat(debug.at("/watch/watched").asBoolean()).isTrue();
    }

    @Test
    void theQueueListsOpenInstructionsUnlessAskedForOthers() {
        assertThat(ids(market.admin.get("/instructions"))).containsExactly(bigRelease, feeWithdrawal);
        assertThat(ids(market.admin.get("/instructions?state=Awaiting_Approval,settled")))
                .containsExactly(bigRelease, release);
        assertThat(market.admin.get("/instructions?state=ready").data())
                .containsExactly(
                        market.admin.get("/instructions/" + feeWithdrawal).data());
    }

    @Test
    void theReviewQueueShowsWhatWaitsInAnOrder() {
        JsonNode items = market.admin.get("/review").data();
        assertThat(items.valueStream()
                        .map(item -> item.path("kind").asText() + " "
                                + item.path("amount").asText()))
                .containsExactly("surplus 10.5", "dispute 40");
        assertRefused(
                market.admin.post("/review/" + items.at("/0/id").asText() + "/dismiss", Map.of("reason", "No")),
                409,
                "not_dismissible");
    }

    private static List<String> search(String text) {
        return ids(market.admin.get("/search?q=" + encoded(text)));
    }

    private static String encoded(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    private static List<CSVRecord> parse(Answer answer) throws IOException {
        assertThat(answer.expect(200).body()).startsWith("\ufeffid,").endsWith("\r\n");
        return CSVParser.parse(
                        answer.body().substring(1),
                        CSVFormat.RFC4180.builder().setHeader().get())
                .getRecords();
    }
}
