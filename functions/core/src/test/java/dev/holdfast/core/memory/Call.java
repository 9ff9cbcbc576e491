package dev.holdfast.core.memory;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import java.time.Instant;

/** One thing that a transaction does. */
public sealed interface Call {
    /** A token transfer. Everyone but an escrow wallet has as much as they care to send. */
    record Send(Address from, Address to, Money amount) implements Call {}

    /** The Teller empties a payment's deposit address into the escrow wallet. */
    record Sweep(String paymentId, Asset asset, Wallet wallet) implements Call {
        public Sweep(String paymentId, Asset asset) {
            this(paymentId, asset, Networks.WALLETS.get(0));
        }
    }

    /** The Teller pays an id, unless it is used or overdue. */
    record Pay(String id, Address recipient, Money amount, Instant deadline) implements Call {}

    /** The Teller burns an id, unless it is used. */
    record Burn(String id) implements Call {}
}
