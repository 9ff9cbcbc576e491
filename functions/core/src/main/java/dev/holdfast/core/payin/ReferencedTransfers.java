package dev.holdfast.core.payin;

import dev.holdfast.core.Ports;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Network;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.keys.Alias;
import dev.holdfast.core.money.Money;
import dev.holdfast.core.order.Invoice;
import dev.holdfast.core.order.Orders;
import dev.holdfast.core.order.Payment;
import dev.holdfast.core.provider.Referenced;
import java.util.Optional;

/**
 * Transfers to the escrow wallet that a provider's contract tied to a reference. Anyone can make that contract emit any
 * reference, but not without the token's own log of real money reaching us.
 */
public final class ReferencedTransfers {
    private final Ports ports;
    private final Orders orders;

    public ReferencedTransfers(Ports ports) {
        this.ports = ports;
        this.orders = new Orders(ports);
    }

    public Optional<Payment> ownerOf(Proof proof) {
        return referenceOf(proof)
                .flatMap(referenced -> ports.keys().directory().find(Alias.ofReference(referenced.reference())))
                .flatMap(orders::find)
                .filter(payment -> pays(payment, proof));
    }

    boolean pays(Payment payment, Proof proof) {
        Optional<String> wanted = Optional.ofNullable(payment.rail().invoice()).map(Invoice::reference);
        return wanted.isPresent()
                && proof.transfer().to().equals(payment.rail().receiver())
                && referenceOf(proof).map(Referenced::reference).equals(wanted);
    }

    /** The payer picks both fee fields, so a fee counts only if it went where the provider said it would. */
    Optional<Money> feeOnTop(Payment payment, Proof proof) {
        Optional<Address> feeAddress =
                Optional.ofNullable(payment.rail().invoice()).map(Invoice::feeAddress);
        if (feeAddress.isEmpty()) return Optional.empty();
        return referenceOf(proof)
                .map(Referenced::fee)
                .filter(fee -> fee.to().equals(feeAddress.get()))
                .map(Transfer::amount);
    }

    private Optional<Referenced> referenceOf(Proof proof) {
        Network network = ports.chains().of(proof.transfer().amount().asset()).network();
        return ports.providers().referencesIn(network, proof.receipt()).stream()
                .filter(referenced -> referenced.transfer().equals(proof.transfer()))
                .findFirst();
    }
}
