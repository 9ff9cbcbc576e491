package dev.holdfast.providers.requestnetwork;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.evm.Addresses;
import dev.holdfast.providers.wire.Document;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A question for the API's list of payments, which must be narrowed by something. */
public record PaymentSearch(String field, String value) {
    /**
     * One payment that the API has seen.
     *
     * @param reportedAmount in whole tokens or in base units: the API's documents disagree, so take it from the chain
     * @param txHash on the payee's chain, where the API names one there
     * @param detectionSource {@code lifi} marks a bridge, which leaves no proxy event
     */
    public record Row(
            String id,
            String requestId,
            Optional<PaymentReference> paymentReference,
            Optional<String> merchantReference,
            Optional<BigDecimal> reportedAmount,
            Optional<String> network,
            Optional<String> txHash,
            Optional<String> detectionSource,
            List<Fee> fees) {
        static Row read(Document row) {
            Document request = row.get("request");
            return new Row(
                    row.text("id"),
                    request.text("requestId").toLowerCase(Locale.ROOT),
                    request.find("paymentReference", PaymentReference::new),
                    request.findText("reference"),
                    row.findAmount("amount"),
                    row.findText("destinationNetwork")
                            .or(() -> row.findText("sourceNetwork"))
                            .map(Spelling::network),
                    row.findText("destinationTxHash")
                            .or(() -> row.findText("sourceTxHash"))
                            .map(Spelling::hash),
                    row.findText("detectionSource"),
                    row.listOrEmpty("fees", Fee::read));
        }
    }

    /** Rows in no promised order, and the offset of the next page if there is one. */
    public record Page(List<Row> rows, Optional<Integer> nextOffset) {}

    public static PaymentSearch byRequestId(String requestId) {
        return new PaymentSearch("requestId", requestId);
    }

    public static PaymentSearch byMerchantReference(String reference) {
        return new PaymentSearch("reference", reference);
    }

    public static PaymentSearch byPaymentReference(PaymentReference reference) {
        return new PaymentSearch("paymentReference", reference.value());
    }

    public static PaymentSearch byTxHash(TxHash hash) {
        return new PaymentSearch("txHash", hash.value());
    }

    public static PaymentSearch byWallet(Address wallet) {
        return new PaymentSearch("walletAddress", Addresses.checksummed(wallet));
    }
}
