package dev.holdfast.core.usecase.payin;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Network;
import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.money.Money;
import dev.holdfast.core.domain.order.Invoice;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.port.provider.Providers;
import dev.holdfast.core.port.provider.ReferencedTransfer;
import dev.holdfast.core.port.store.Alias;
import dev.holdfast.core.port.store.Directory;
import dev.holdfast.core.usecase.journal.Orders;
import java.util.Optional;

/**
 * Transfers to the escrow wallet that a provider's contract tied to a reference. Anyone can make that contract emit any
 * reference, but not without the token's own log of real money reaching us.
 */
public record ReferencedTransfers(Orders orders, Chains chains, Providers providers, Directory directory) {
    public Optional<Payment> ownerOf(Proof proof) {
        return referenceOf(proof)
                .flatMap(referenced -> directory.find(Alias.ofReference(referenced.reference())))
                .flatMap(orders::find)
                .filter(payment -> pays(payment, proof));
    }

    boolean pays(Payment payment, Proof proof) {
        Optional<String> wanted = Optional.ofNullable(payment.rail().invoice()).map(Invoice::reference);
        return wanted.isPresent()
                && proof.transfer().to().equals(payment.rail().receiver())
                && referenceOf(proof).map(ReferencedTransfer::reference).equals(wanted);
    }

    /** The payer picks both fee fields, so a fee counts only if it went where the provider said it would. */
    Optional<Money> feeOnTop(Payment payment, Proof proof) {
        Optional<Address> feeAddress =
                Optional.ofNullable(payment.rail().invoice()).map(Invoice::feeAddress);
        if (feeAddress.isEmpty()) return Optional.empty();
        return referenceOf(proof)
                .map(ReferencedTransfer::fee)
                .filter(fee -> fee.to().equals(feeAddress.get()))
                .map(Transfer::amount);
    }

    private Optional<ReferencedTransfer> referenceOf(Proof proof) {
        Network network = chains.of(proof.transfer().amount().asset()).network();
        return providers.referencesIn(network, proof.receipt()).stream()
                .filter(referenced -> referenced.transfer().equals(proof.logged()))
                .findFirst();
    }
}
