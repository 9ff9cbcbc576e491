package dev.holdfast.core.order;

import dev.holdfast.core.keys.Directory;
import dev.holdfast.core.keys.PaymentRef;
import java.util.Optional;
import java.util.stream.Stream;

/** SHKeeper knows a payment or a payout by our id, or by the one that an older system gave it. */
public final class ExternalIds {
    private static final int LONGEST_ID = 128;

    private ExternalIds() {}

    /** Several old records can share an id. It leads to only one of them, which takes the invoice's deposits. */
    public static Optional<PaymentRef> holderOf(Directory directory, String externalId) {
        return directory
                .find(Origin.aliasOf(externalId))
                .or(() -> Optional.of(externalId)
                        .filter(id -> id.length() <= LONGEST_ID)
                        .flatMap(directory::orderOf)
                        .map(order -> new PaymentRef(order, externalId)));
    }

    /** The order's other attempts on the same invoice. */
    public static Stream<Payment> sharingWith(Payment payment, Order order) {
        Optional<String> externalId = payment.origin().map(Origin::externalId);
        return order.payments().stream()
                .filter(other -> externalId.isPresent()
                        && !other.id().equals(payment.id())
                        && other.origin().map(Origin::externalId).equals(externalId));
    }
}
