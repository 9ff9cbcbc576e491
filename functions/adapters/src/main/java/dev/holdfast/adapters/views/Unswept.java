package dev.holdfast.adapters.views;

import dev.holdfast.adapters.dynamo.Items.Item;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Rail;

/**
 * A deposit address that may still hold a token. Its row's key says all that is needed to ask the chain, so thousands
 * can be checked without reading a journal.
 *
 * @param cursor the row's sort key
 */
public record Unswept(String paymentId, String token, Address teller, Address escrowWallet, String cursor) {
    public static Unswept of(Payment payment, Asset asset) {
        Rail rail = payment.rail();
        String cursor = String.join(
                ":",
                Layout.position(payment.opened().at(), payment.id()),
                rail.teller().value(),
                rail.escrowWallet().value(),
                asset.token());
        return new Unswept(payment.id(), asset.token(), rail.teller(), rail.escrowWallet(), cursor);
    }

    static Unswept of(Item row) {
        String cursor = row.key().sort();
        String[] parts = cursor.split(":", 4);
        return new Unswept(row.value(Link.class).id(), parts[3], new Address(parts[1]), new Address(parts[2]), cursor);
    }
}
