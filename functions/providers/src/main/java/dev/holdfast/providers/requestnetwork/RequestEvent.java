package dev.holdfast.providers.requestnetwork;

import dev.holdfast.providers.wire.Document;
import dev.holdfast.providers.wire.Unreadable;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/** A webhook's body. It names no recipient, token address or log, so it is a reason to look and never proof. */
public sealed interface RequestEvent {
    /** As sent, such as {@code payment.confirmed.checkout}; empty text if there was none. */
    String name();

    /** The request id, in lower case. */
    Optional<String> subject();

    /**
     * {@code payment.confirmed} or {@code payment.partial}. The same payment may come again under a suffixed name.
     *
     * @param txHash as sent but in one spelling; after a bridge it belongs to another chain
     */
    record Paid(String name, String requestId, boolean inFull, Optional<String> txHash) implements RequestEvent {
        @Override
        public Optional<String> subject() {
            return Optional.of(requestId);
        }
    }

    /** One attempt failed. The request can still be paid. */
    record Failed(String name, String requestId, Optional<String> subStatus) implements RequestEvent {
        @Override
        public Optional<String> subject() {
            return Optional.of(requestId);
        }
    }

    /** Any other event, such as a refund to the payer after a failed bridge. None of them reports a payment. */
    record Other(String name, Optional<String> subject) implements RequestEvent {}

    /** Not JSON, or lacking what its kind needs. */
    record Unrecognized(String name, Optional<String> subject, String reason) implements RequestEvent {}

    /** Never throws. */
    static RequestEvent parse(byte[] body) {
        Optional<Document> document = Document.parse(body);
        if (document.isEmpty()) return new Unrecognized("", Optional.empty(), "the body is not JSON");
        Document event = document.get();
        String name = event.findText("event").orElse("");
        Optional<String> id = event.findText("requestId")
                .or(() -> event.findText("requestID"))
                .map(text -> text.toLowerCase(Locale.ROOT));
        Supplier<String> requiredId = () -> id.orElseThrow(() -> new Unreadable("requestId is missing"));
        try {
            return switch (event.text("event").replaceFirst("\\.(client_id|checkout)$", "")) {
                case "payment.confirmed", "payment.partial" -> paid(name, requiredId.get(), event);
                case "payment.failed" -> new Failed(name, requiredId.get(), event.findText("subStatus"));
                default -> new Other(name, id);
            };
        } catch (Unreadable e) {
            return new Unrecognized(name, id, e.reason());
        }
    }

    private static Paid paid(String name, String requestId, Document event) {
        // Unused, but an event with a garbled reference is not believed.
        event.find("paymentReference", PaymentReference::new);
        PaymentFields.checkAmounts(event, "amount", "totalAmountPaid", "expectedAmount");
        Optional<String> txHash = event.findText("txHash").map(PaymentFields::hash);
        return new Paid(name, requestId, name.startsWith("payment.confirmed"), txHash);
    }
}
