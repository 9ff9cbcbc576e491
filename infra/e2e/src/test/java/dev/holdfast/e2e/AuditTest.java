package dev.holdfast.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Answer;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AuditTest {
    @Test
    void theAuditorProvesSolvencyAndThenNoticesATheft() throws IOException {
        try (Market market = Market.start()) {
            assertThat(market.admin.get("/solvency").data().path("solvent").isNull())
                    .isTrue();
            Deal unswept = market.releasable("130");
            unswept.pay(market.ethereum, "USDC", "7");
            Deal halfPaid = market.releasable("100");
            market.sign(halfPaid.admin("release", Map.of("amount", "40")).data());
            market.settle();
            // Neither of these is final, so both sides of the comparison must leave them out.
            market.sign(halfPaid.refund());
            market.intent("55").pay("55");

            assertThat(audit(market, "bsc", "USDT")).isEqualTo("solvent: owed 191, wallet 61, unswept 130, short 0");
            assertThat(audit(market, "ethereum", "USDC")).isEqualTo("solvent: owed 7, wallet 0, unswept 7, short 0");

            String theft = market.bsc.transfer(
                    "USDT", market.bsc.escrow(), Market.freshAddress(), Market.units(market.bsc, "USDT", "1"));
            market.bsc.mine(16);

            assertThat(audit(market, "bsc", "USDT")).isEqualTo("insolvent: owed 186, wallet 0, unswept 185, short 1");
            Answer review = market.admin.get("/review");
            assertThat(review.data().findValuesAsText("kind")).contains("shortfall", "unexplained_outflow");
            assertThat(review.body()).contains(theft);
            assertThat(Files.readString(market.sandbox.functionLog()))
                    .contains("\"Shortfalls\":1", "\"UnexplainedOutflows\":1");

            market.bsc.mint("USDT", market.bsc.escrow(), Market.units(market.bsc, "USDT", "1"));
            market.bsc.mine(16);
            assertThat(audit(market, "bsc", "USDT")).startsWith("solvent");
            assertThat(market.admin.get("/review").data().findValuesAsText("kind"))
                    .doesNotContain("shortfall");
        }
    }

    private static String audit(Market market, String network, String token) {
        JsonNode line = market.audit(network, token);
        JsonNode solvency = market.admin.get("/solvency").data();
        return "%s: owed %s, wallet %s, unswept %s, short %s"
                .formatted(
                        solvency.path("solvent").asBoolean() ? "solvent" : "insolvent",
                        line.path("owed").asText(),
                        line.path("inWallet").asText(),
                        line.path("unswept").asText(),
                        line.path("shortfall").asText());
    }
}
