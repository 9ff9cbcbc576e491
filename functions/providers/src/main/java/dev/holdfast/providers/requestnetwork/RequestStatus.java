package dev.holdfast.providers.requestnetwork;

import dev.holdfast.providers.wire.Document;
import dev.holdfast.providers.wire.Unreadable;
import java.util.Optional;

/** What the API says of a request. It promises none of these fields. */
public record RequestStatus(
        boolean paid,
        Optional<PaymentReference> paymentReference,
        Optional<String> merchantReference,
        Optional<String> txHash) {

    static RequestStatus read(String requestId, Document status) {
        if (!status.findText("requestId").orElse(requestId).equalsIgnoreCase(requestId))
            throw new Unreadable("it describes another request");
        Optional<PaymentReference> reference = status.find("paymentReference", PaymentReference::new);
        PaymentFields.checkAmounts(status, "requestAmount", "paidAmount");
        return new RequestStatus(
                status.isTrue("hasBeenPaid"),
                reference,
                status.findText("reference"),
                status.findText("txHash").map(PaymentFields::hash));
    }
}
