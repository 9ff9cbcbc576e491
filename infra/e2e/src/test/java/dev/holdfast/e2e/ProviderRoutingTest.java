package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.text;
import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import dev.holdfast.sandbox.SandboxOptions;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProviderRoutingTest {
    @Test
    void settingsMoveNewBuyersWhilePaymentsInFlightFinishOnTheirOwnRail(@TempDir Path data) {
        SandboxOptions options = SandboxOptions.temporary().withData(data).withParameter("DefaultProvider", "shkeeper");
        Deal inFlight;
        try (Market before = Market.start(options.withParameter("SecondProviderPercent", "50"))) {
            List<Deal> deals = IntStream.range(0, 24)
                    .mapToObj(buyer -> before.intent("100"))
                    .toList();
            assertThat(deals).map(deal -> deal.intent.path("provider").asText()).contains("shkeeper", "amn.scanner");
            inFlight = deals.stream()
                    .filter(deal -> deal.intent.has("shkeeperInvoiceId"))
                    .findFirst()
                    .orElseThrow();
        }

        try (Market after = Market.start(options.withParameter("ShkeeperCutoff", "2020-01-01"))) {
            inFlight.market = after;
            Deal newcomer = after.order("100");
            assertRefused(
                    newcomer.buyer().post("/shkeeper/intents", newcomer.intentRequest(Map.of())),
                    409,
                    "provider_retired");
            assertThat(newcomer.intend(Map.of()).intent.path("provider").asText())
                    .isEqualTo("amn.scanner");
            assertThat(text(inFlight.askForIntent(Map.of()), "paymentId")).isEqualTo(inFlight.paymentId);

            inFlight.pay("102");
            after.settle();
            inFlight.withAddresses().deliver().release();
            after.bsc.mine(16);
            after.client.run("reconciler");

            inFlight.assertBalances("released 97.5, fees 4.5");
        }
    }
}
