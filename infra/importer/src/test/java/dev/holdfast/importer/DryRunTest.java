package dev.holdfast.importer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.core.domain.order.FeeTerms;
import dev.holdfast.importer.rules.OldState;
import dev.holdfast.importer.rules.TargetDeployment;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Verdicts, and the money that they put on the books, with no deployment at all. */
class DryRunTest {
    static final TargetDeployment SITE = TargetDeployments.assumed(new FeeTerms(0, FeeTerms.Bearer.SELLER));

    @Test
    void theSampleIsCountedAndItsFloatingPointNoiseIsPointedOut() throws IOException {
        JsonNode report = run(sample().getBytes(UTF_8));

        assertThat(counts(report)).isEqualTo("4 0 1 0");
        assertThat(report.at("/records/0/line").asInt()).isEqualTo(4);
        assertThat(report.at("/notes/0/reason").asText()).isEqualTo("The amount 99.99000000000001 is read as 99.99");
        assertThat(owed(report)).isEqualTo("99.99");
    }

    @Test
    void aLegacyCodePageFailsTheRecordThatItGarbles() throws IOException {
        JsonNode report = run(sample().getBytes(StandardCharsets.ISO_8859_1));

        assertThat(counts(report)).isEqualTo("3 0 1 1");
        assertThat(report.at("/records/0/reason").asText()).contains("UTF-8");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', useHeadersInDisplayName = true, textBlock = """
            pay-in of 100                | payout               | verdict   | still owed
            completed/funded             |                      | migrated  | 100
            confirmed/                   |                      | migrated  | 100
            completed/disputed           |                      | migrated  | 100
            completed/released           |                      | migrated  |
            refunded/refunded            |                      | migrated  |
            cancelled/                   |                      | migrated  |
            completed/funded             | out completed 97.5   | migrated  |
            completed/funded             | refund completed 100 | migrated  |
            completed/partially_refunded | refund completed 30  | migrated  | 70
            completed/releasable         | out cancelled 100    | migrated  | 100
            completed/releasable         | out failed 100       | migrated  | 100
            pending/funded               |                      | ambiguous |
            released/refunded            |                      | ambiguous |
            completed/releasing          |                      | ambiguous |
            completed/partially_refunded |                      | ambiguous |
            completed/releasable         | out pending 100      | ambiguous |
            completed/funded             | out completed 50     | ambiguous |
            completed/released           | out completed 101    | ambiguous |
            completed/released           | refund completed 100 | ambiguous |
            refunded/refunded            | out completed 100    | ambiguous |
            pending/                     | out completed 100    | ambiguous |
            """)
    void aPayInIsJudgedTogetherWithItsPayout(String state, String payout, String verdict, String owed)
            throws IOException {
        String[] words = payout == null ? null : payout.split(" ");
        String file =
                (words == null ? "" : record(2, words[0], words[1] + "/", words[2])) + record(1, "in", state, "100");

        JsonNode report = run(file.getBytes(UTF_8));

        assertThat(report.path(verdict).asInt()).as("%s", report).isEqualTo(payout == null ? 1 : 2);
        assertThat(owed(report)).isEqualTo(owed == null ? "" : owed);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "SIM_1709460000",
                "0xabc123",
                "0x0000000000000000000000000000000000000000000000000000000000000000"
            })
    void paidWithoutARealHashIsAmbiguous(String hash) throws IOException {
        assertThat(counts(run(record(1, "in", "completed/funded", "100")
                        .replace(hash(1), hash)
                        .getBytes(UTF_8))))
                .isEqualTo("0 0 1 0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "-5", "\"1,250\"", "1e999999", "null", "{\"$numberDouble\":\"NaN\"}"})
    void anAmountThatIsNoneFailsWithItsFieldsName(String amount) throws IOException {
        JsonNode report = run(record(1, "in", "completed/funded", amount).getBytes(UTF_8));

        assertThat(counts(report)).isEqualTo("0 0 0 1");
        assertThat(report.at("/records/0/reason").asText()).startsWith("amount.amount is");
    }

    @Test
    void oneHashPayingTwoOrdersBooksNeither() throws IOException {
        String second = record(2, "in", "completed/funded", "100")
                .replace(hash(2), hash(1))
                .replace("order-1", "order-2");

        assertThat(counts(run((record(1, "in", "completed/funded", "100") + second).getBytes(UTF_8))))
                .isEqualTo("0 0 2 0");
    }

    @Test
    void aPayoutThatCannotBeReadKeepsItsPayInFromLookingUnspent() throws IOException {
        String payout = record(2, "out", "completed/", "100");
        String file = record(1, "in", "completed/funded", "100") + payout.substring(0, payout.length() - 30);

        assertThat(counts(run(file.getBytes(UTF_8)))).isEqualTo("0 0 1 1");
    }

    @Test
    void aPayoutThatFitsTwoPayInsPutsBothInReview() throws IOException {
        String file = record(1, "in", "completed/funded", "100")
                + record(2, "in", "completed/funded", "100")
                + record(3, "out", "completed/", "100");

        assertThat(counts(run(file.getBytes(UTF_8)))).isEqualTo("0 0 3 0");
    }

    @Test
    void aPayoutThatNamesThePayInOfAnotherOrderPutsItInReview() throws IOException {
        String payout = record(2, "out", "completed/", "100")
                .replace("\"order-1\"", "\"order-2\",\"metadata\":{\"paymentId\":\"65a000000000000000000001\"}");

        assertThat(counts(run((record(1, "in", "completed/funded", "100") + payout).getBytes(UTF_8))))
                .isEqualTo("0 0 2 0");
    }

    @Test
    void noiseIsTakenOffTextTooButADecimal128KeepsEveryDigit() throws IOException {
        String text = record(1, "in", "completed/funded", "\"99.99000000000001\"");
        String exact = record(1, "in", "completed/funded", "{\"$numberDecimal\":\"99.99000000000001\"}");

        assertThat(owed(run(text.getBytes(UTF_8)))).isEqualTo("99.99");
        assertThat(owed(run(exact.getBytes(UTF_8)))).isEqualTo("99.99000000000001");
    }

    @Test
    void aRepeatedRecordIsSkipped() throws IOException {
        assertThat(counts(
                        run(record(1, "in", "completed/funded", "100").repeat(2).getBytes(UTF_8))))
                .isEqualTo("1 1 0 0");
    }

    private static String record(int number, String direction, String state, String amount) {
        String[] states = state.split("/", -1);
        return """
                {"_id":"65a00000%016x","purchaseRequestId":"order-1","direction":"%s","buyerId":"b","sellerId":"s",\
                "status":"%s","escrowState":"%s","provider":"shkeeper","amount":{"amount":%s,"currency":"USDT"},\
                "blockchain":{"network":"bsc","transactionHash":"%s"}}
                """.formatted(
                        number,
                        direction,
                        states[0],
                        states[1],
                        amount,
                        OldState.ofPayout(states[0]).isPaid() ? hash(number) : "");
    }

    private static String hash(int number) {
        return "0x%064x".formatted(number);
    }

    private static String sample() throws IOException {
        try (InputStream sample = DryRunTest.class.getResourceAsStream("/payments.json")) {
            return new String(sample.readAllBytes(), UTF_8);
        }
    }

    private static JsonNode run(byte[] export) throws IOException {
        return Importer.offline(SITE, message -> {})
                .run(new ByteArrayInputStream(export))
                .json();
    }

    private static String counts(JsonNode report) {
        return Stream.of("migrated", "skipped", "ambiguous", "failed")
                .map(key -> report.path(key).asText())
                .collect(Collectors.joining(" "));
    }

    private static String owed(JsonNode report) {
        return String.join(" ", report.path("owed").findValuesAsText("amount"));
    }
}
