package dev.holdfast.e2e;

import static dev.holdfast.e2e.Answers.text;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.holdfast.sandbox.client.Caller;
import dev.holdfast.servers.DevSafe;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The real Safe contracts, two of three, as the escrow wallet. */
class SafeWalletTest {

    @AutoClose
    private static final Market market = Market.start("EscrowWallet", DevSafe.address());

    private static DevSafe safe;

    @BeforeAll
    static void start() {
        safe = DevSafe.deploy(market.bsc);
        market.settle();
    }

    @Test
    void aTransactionBuilderFileImportedTwicePaysOnce() {
        Deal sold = market.releasable("100");
        Deal returned = market.releasable("40");
        JsonNode file =
                market.batch(List.of(sold.release(), returned.refund())).data().path("safeFile");
        market.bsc.mint("USDT", DevSafe.address(), Market.units(market.bsc, "USDT", "500"));

        execute(file);
        execute(file);
        market.settle();

        sold.assertBalances("released 97.5, fees 2.5");
        returned.assertBalances("refunded 40");
        assertThat(List.of(sold.sellerBalance(), returned.refundBalance())).containsExactly("97.5", "40");
    }

    @Test
    void aPlainPayoutNamesTheSafesOwnNonce() {
        Deal deal = market.releasable("100");
        JsonNode cancelled = deal.admin("release", Map.of("method", "admin_wallet", "reason", "By hand"))
                .data();
        JsonNode spenders =
                market.admin.post(Market.pathOf(cancelled) + "/cancel").data().path("transactions");

        spenders.forEach(spender -> safe.execute(List.of(call(spender))));
        market.settle();
        deal.assertBalances("releasable 100");

        execute(market.admin.post(Market.pathOf(cancelled) + "/retry").data());
        market.settle();
        deal.assertBalances("released 97.5, fees 2.5");
        assertThat(deal.sellerBalance()).isEqualTo("97.5");
    }

    @Test
    void aSellersSafeProvesItselfThroughErc1271() {
        Market other = Market.shared();
        DevSafe sellers = DevSafe.deploy(other.ethereum);
        Caller seller = other.client.as(Market.freshId("seller"), "user");
        var claim = new HashMap<>(Map.of("network", "ethereum", "address", DevSafe.address()));
        claim.put("signature", sellers.signMessage(text(seller.post("/destinations/challenge", claim), "message")));

        assertThat(text(seller.post("/destinations", claim), "status")).isEqualTo("active");
    }

    private static void execute(JsonNode work) {
        safe.execute(work.path("transactions")
                .valueStream()
                .map(SafeWalletTest::call)
                .toList());
    }

    private static DevSafe.Call call(JsonNode transaction) {
        return new DevSafe.Call(
                transaction.path("to").asText(), transaction.path("data").asText(), "0x0");
    }
}
