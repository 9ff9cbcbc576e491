package dev.holdfast.core.domain.payout;

import dev.holdfast.core.domain.audit.Liabilities;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.registry.CustodyMove;
import dev.holdfast.core.domain.registry.Register;
import java.time.Instant;
import java.util.Optional;

/**
 * What was booked to a payment once its wallet was known to be lost. The successor does not take this over, since the
 * thief could send the same money again and again.
 *
 * @param fromOurWallets the part of it that one of our own wallets sent
 */
public record Stranded(Money amount, Money fromOurWallets) {
    public static Stranded of(Payment payment, Asset asset, Register register, Network network) {
        Optional<Instant> movedAt = register.moveOf(payment.rail().escrowWallet())
                .map(CustodyMove::agreed)
                .map(CustodyMove.Vote::at);
        if (movedAt.isEmpty()) return new Stranded(asset.zero(), asset.zero());
        Money amount = asset.sum(payment.entries().stream()
                .filter(entry -> entry.posting().type().isReceipt()
                        && !entry.stamp().at().isBefore(movedAt.get()))
                .map(entry -> entry.posting().amount()));
        Money ours = asset.sum(payment.arrivals().stream()
                .filter(arrival -> !arrival.minedAt().isBefore(movedAt.get())
                        && network.wallets().contains(arrival.transfer().from()))
                .map(arrival -> arrival.transfer().amount()));
        return new Stranded(amount, ours.min(amount));
    }

    /** How much of the payment's debt at {@code block} the gate keeps {@code successor} from paying, if it covers the rest. */
    public Money keptFrom(Address successor, Payment payment, long block) {
        Asset asset = amount.asset();
        Backing backing = new Backing(payment.booked(asset), asset.zero(), amount);
        return backing.missing(payment)
                .above(backing.madeGood(payment, successor))
                .above(Liabilities.receivedAfter(payment, asset, block));
    }
}
