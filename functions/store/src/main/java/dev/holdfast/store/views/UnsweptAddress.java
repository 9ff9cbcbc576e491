package dev.holdfast.store.views;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Rail;
import dev.holdfast.store.dynamo.Table.Row;

/**
 * A deposit address that may still hold a token. Its row's key says all that is needed to ask the chain, so thousands
 * can be checked without reading a journal.
 *
 * @param cursor the row's sort key
 */
public record UnsweptAddress(String paymentId, String token, Address teller, Address escrowWallet, String cursor) {
    public static UnsweptAddress of(Payment payment, Asset asset) {
        Rail rail = payment.rail();
        String cursor = String.join(
                ":",
                ViewKeys.position(payment.opened().at(), payment.id()),
                rail.teller().value(),
                rail.escrowWallet().value(),
                asset.token());
        return new UnsweptAddress(payment.id(), asset.token(), rail.teller(), rail.escrowWallet(), cursor);
    }

    static UnsweptAddress of(Row row) {
        String cursor = row.key().sort();
        String[] parts = cursor.split(":", 4);
        return new UnsweptAddress(
                row.value(Link.class).id(), parts[3], new Address(parts[1]), new Address(parts[2]), cursor);
    }
}
