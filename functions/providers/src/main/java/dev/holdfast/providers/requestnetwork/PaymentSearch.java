package dev.holdfast.providers.requestnetwork;

import dev.holdfast.providers.wire.Document;
import java.util.List;
import java.util.Optional;

/** A question for the API's list of payments, which must be narrowed by something. */
public record PaymentSearch(String field, String value) {
    /**
     * One payment that the API has seen.
     *
     * @param txHash on the payee's chain, where the API names one there
     */
    public record Row(String id, Optional<String> txHash) {
        static Row read(Document row) {
            String id = row.text("id");
            // Unused, but a row without its request, or with a garbled reference, is not believed.
            row.get("request").text("requestId");
            row.get("request").find("paymentReference", PaymentReference::new);
            PaymentFields.checkAmounts(row, "amount");
            Optional<String> txHash = row.findText("destinationTxHash").or(() -> row.findText("sourceTxHash"));
            return new Row(id, txHash.map(PaymentFields::hash));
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
}
