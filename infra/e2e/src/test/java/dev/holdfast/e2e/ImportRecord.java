package dev.holdfast.e2e;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Json;
import java.util.concurrent.atomic.AtomicLong;

/** A record of the old collection for a deal: by default a pay-in of 100 USDT on BSC that lies in escrow. */
final class ImportRecord {
    static final String CREATED_AT = "2024-03-01T10:00:00.000Z";

    private static final AtomicLong SERIAL = new AtomicLong();

    final String id = "65a00000%016x".formatted(SERIAL.incrementAndGet());
    final String hash = "0x" + "ab".repeat(20) + id;

    private final ObjectNode json = Json.object();

    ImportRecord(Deal deal, String provider) {
        with("_id.$oid", id)
                .with("purchaseRequestId", deal.orderId)
                .with("sellerOfferId", deal.offerId)
                .with("buyerId", deal.buyerId)
                .with("sellerId", deal.sellerId)
                .with("provider", provider)
                .with("direction", "in")
                .with("amount.amount.$numberDouble", "100.0")
                .with("amount.currency", "USDT")
                .with("blockchain.network", "bsc")
                .with("blockchain.transactionHash", hash)
                .with("createdAt.$date", CREATED_AT)
                .with("completedAt.$date", "2024-03-01T10:05:00Z")
                .with("updatedAt.$date", "2024-03-02T00:00:00Z")
                .in("completed", "funded");
        if (deal.paymentId == null) deal.paymentId = id;
    }

    ImportRecord with(String path, String value) {
        int last = path.lastIndexOf('.');
        (last < 0 ? json : json.withObject("/" + path.substring(0, last).replace('.', '/')))
                .put(path.substring(last + 1), value);
        return this;
    }

    ImportRecord in(String status, String escrowState) {
        return with("status", status).with("escrowState", escrowState);
    }

    ImportRecord unpaid() {
        return in("pending", null).with("blockchain.transactionHash", null).with("completedAt", null);
    }

    ImportRecord payout(String direction, String amount) {
        return with("direction", direction).with("amount.amount.$numberDouble", amount);
    }

    @Override
    public String toString() {
        return json.toString();
    }
}
