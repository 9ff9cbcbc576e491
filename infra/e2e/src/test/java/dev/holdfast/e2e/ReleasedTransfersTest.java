package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.text;
import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.faults.Faults;
import dev.holdfast.faults.FaultyNode;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A release knew its transfers by their logs' numbers. After an upgrade, a node gives them other numbers. */
@Tag("full")
class ReleasedTransfersTest {
    private ReleaseFixture old;
    private Market market;

    @ParameterizedTest
    @MethodSource("dev.holdfast.e2e.ReleaseFixture#releases")
    void whatAReleaseBookedStaysBookedOnce(String release, @TempDir Path data)
            throws IOException, InterruptedException {
        old = ReleaseFixture.read(release);
        try (var marketplace = new OutboundReceiver();
                FaultyNode bsc = FaultyNode.start();
                FaultyNode ethereum = FaultyNode.start()) {
            int port;
            try (Market unpacked = old.open(data, marketplace)) {
                port = URI.create(unpacked.client.info().apiUrl()).getPort();
            }
            bsc.inject(Faults.renumberedLogs(3));
            try (Market upgraded = Market.start(ReleaseFixture.options(data, marketplace)
                    .withPort(port)
                    .withParameter("RpcUrls", "bsc=%s;ethereum=%s".formatted(bsc.url(), ethereum.url())))) {
                market = upgraded;
                bsc.setUpstream(market.bsc.rpcUrl());
                ethereum.setUpstream(market.ethereum.rpcUrl());

                Stream.of("partPaid", "requestPartPaid", "shkeeperPartPaid", "held", "sold")
                        .forEach(this::reportItsTransferAgain);
                assignTheUnclaimedTransferOnce();
                market.settle();
                market.reconcile();

                assertThat(market.client.run("auditor").path("solvent").asBoolean())
                        .isTrue();
                assertThat(market.admin.get("/review").data().findValuesAsText("kind"))
                        .containsExactly("dispute");
                assertThat(fundsOf("shkeeperPartPaid").path("paid").asText()).isEqualTo("40");
            }
        }
    }

    private void reportItsTransferAgain(String name) {
        String paymentId = paymentIdOf(name);
        String hash = text(market.admin.get("/" + paymentId), "blockchain/transactionHash");

        market.admin
                .post("/verify", Map.of("paymentId", paymentId, "transactionHash", hash))
                .expect(200);

        assertThat(fundsOf(name).path("paid"))
                .as(name)
                .isEqualTo(old.answers().get("/" + paymentId + "/funds").path("paid"));
    }

    private void assignTheUnclaimedTransferOnce() {
        var accept = Map.of(
                "reason",
                "The buyer's",
                "transactionHash",
                old.work().get("unclaimed").path("hash"));
        market.admin.post("/" + paymentIdOf("unclaimed") + "/accept", accept).expect(200);

        assertRefused(market.admin.post("/" + paymentIdOf("direct") + "/accept", accept), 422, "tx_mismatch");
        Deal.assertBalances(fundsOf("unclaimed"), "held 100");
        Deal.assertBalances(fundsOf("direct"), "");
    }

    private JsonNode fundsOf(String name) {
        return market.admin.get("/" + paymentIdOf(name) + "/funds").data();
    }

    private String paymentIdOf(String name) {
        return old.work().get(name).path("paymentId").asText();
    }
}
