package dev.holdfast.e2e;

import static dev.holdfast.e2e.Deal.assertRefused;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Payouts that bypass the Teller. They depend on the wallet's nonce, so these tests have a wallet to themselves. */
class PlainPayoutTest {
    private static final Map<String, String> PLAIN =
            Map.of("method", "admin_wallet", "reason", "The Teller is not approved yet");

    @AutoClose
    private static final Market market = Market.start();

    @Test
    void aPlainTransferNeedsAReasonNamesItsNonceAndSettlesFromItsLog() {
        Deal deal = market.releasable("100");
        assertRefused(deal.admin("release", Map.of("method", "admin_wallet")), 400, "missing_field");
        Map<String, String> payout = new HashMap<>(Map.of(
                "purchaseRequestId",
                deal.orderId,
                "receiverWalletAddress",
                deal.refundAddress,
                "amount",
                "100",
                "reason",
                "By hand"));
        assertRefused(market.admin.post("/decentralized/admin-payout", payout), 409, "destination_unverified");
        payout.put("receiverWalletAddress", deal.payoutAddress);

        JsonNode instruction =
                market.admin.post("/decentralized/admin-payout", payout).data();
        String hash = market.sign(instruction);
        market.settle();

        assertThat(Long.decode(market.bsc
                        .rpc("eth_getTransactionByHash", hash)
                        .path("nonce")
                        .asText()))
                .isEqualTo(instruction.path("nonce").asLong());
        deal.assertBalances("released 97.5, fees 2.5");
        assertThat(deal.sellerBalance()).isEqualTo("97.5");
    }

    @Test
    void onlyASecondAdminCanOverride() {
        Deal deal = market.releasable("100");
        JsonNode instruction = deal.admin("release", PLAIN).data();
        String cancel = Market.pathOf(instruction) + "/cancel";
        Map<String, Object> override = Map.of("override", true, "reason", "Never signed");
        assertRefused(market.batch(List.of(instruction)), 409, "not_batchable");
        market.admin.post(cancel).expect(200);
        assertRefused(market.admin.post(cancel, override), 403, "second_admin_required");

        market.secondAdmin.post(cancel, override).expect(200);

        deal.assertBalances("releasable 100");
    }
}
