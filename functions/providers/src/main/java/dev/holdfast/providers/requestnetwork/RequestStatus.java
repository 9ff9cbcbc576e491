package dev.holdfast.providers.requestnetwork;

import dev.holdfast.providers.wire.Document;
import dev.holdfast.providers.wire.Unreadable;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;

/** What the API says of a request. It promises none of these fields, and its amounts are whole tokens. */
public record RequestStatus(
        String requestId,
        boolean paid,
        Optional<PaymentReference> paymentReference,
        Optional<String> merchantReference,
        Optional<String> txHash,
        Optional<BigDecimal> requested,
        Optional<BigDecimal> paidSoFar,
        Optional<String> payer,
        Optional<String> detectionSource,
        List<Fee> fees) {

    static RequestStatus read(String requestId, Document status) {
        if (!status.findText("requestId").orElse(requestId).equalsIgnoreCase(requestId))
            throw new Unreadable("it describes another request");
        return new RequestStatus(
                requestId,
                status.isTrue("hasBeenPaid"),
                status.find("paymentReference", PaymentReference::new),
                status.findText("reference"),
                status.findText("txHash").map(Normalizer::hash),
                status.findAmount("requestAmount"),
                status.findAmount("paidAmount"),
                status.findText("payerAddress").map(Normalizer::address),
                status.findText("detectionSource"),
                status.listOrEmpty("fees", Fee::read));
    }
}
