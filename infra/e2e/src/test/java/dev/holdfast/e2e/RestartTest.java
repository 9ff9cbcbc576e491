package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.text;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.SandboxOptions;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RestartTest {
    @Test
    void aRestartLosesNeitherMoneyNorWorkInFlight(@TempDir Path data) {
        SandboxOptions options = SandboxOptions.temporary().withData(data);
        Deal paidUnseen;
        Deal signedUnseen;
        Deal unpaid;
        JsonNode instruction;
        JsonNode ledger;
        try (Market before = Market.start(options)) {
            signedUnseen = before.releasable("100");
            instruction = signedUnseen.release();
            before.sign(instruction);
            ledger = signedUnseen.buyer().get(signedUnseen.path("/ledger")).data();
            paidUnseen = before.intent("60");
            paidUnseen.pay("60");
            unpaid = before.intent("20");
        }

        try (Market after = Market.start(options)) {
            Stream.of(paidUnseen, signedUnseen, unpaid).forEach(deal -> deal.market = after);
            assertThat(signedUnseen.buyer().get(signedUnseen.path("/ledger")).data())
                    .isEqualTo(ledger);
            assertThat(text(unpaid.link().get(unpaid.path("")), "status")).isEqualTo("pending");

            unpaid.pay("20");
            after.sign(instruction);
            after.settle();

            paidUnseen.assertBalances("held 60");
            unpaid.assertBalances("held 20");
            signedUnseen.assertBalances("released 97.5, fees 2.5");
            assertThat(signedUnseen.sellerBalance()).isEqualTo("97.5");
            assertThat(after.admin.get("?status=completed").data().findValuesAsText("id"))
                    .contains(paidUnseen.paymentId, unpaid.paymentId);
        }
    }
}
