package dev.holdfast.store.views;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Origin;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Rail;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The references, hashes and addresses by which a payment is found: those that a caller is shown. For an imported one,
 * the old record's id, sender and receiver come first, and its hash stands in for a missing one.
 */
final class SearchTerms {
    private static final int LONGEST_TERM = 256;

    private SearchTerms() {}

    /** Ids and deposit addresses are in the directory already, and the escrow wallet would match everything. */
    static Stream<String> of(ListedPayment listed) {
        Rail rail = listed.payment().rail();
        List<String> needless =
                new ArrayList<>(List.of(listed.id(), rail.escrowWallet().value()));
        if (rail.hasDepositAddress()) needless.add(rail.receiver().value());
        Stream<Optional<String>> terms = listed.instruction() == null ? of(listed.payment()) : of(listed.instruction());
        return Stream.concat(Stream.of(Payment.referenceOf(listed.id())), terms.flatMap(Optional::stream))
                .filter(term -> !term.isBlank() && term.length() <= LONGEST_TERM)
                .filter(term -> needless.stream().noneMatch(term::equalsIgnoreCase));
    }

    private static Stream<Optional<String>> of(Payment payment) {
        Optional<Origin> origin = payment.origin();
        return Stream.concat(
                Stream.of(
                        origin.map(Origin::providerPaymentId).or(() -> Optional.of(payment.providerPaymentId())),
                        payment.shownTxHash().map(TxHash::value).or(() -> origin.map(Origin::transactionHash)),
                        origin.map(Origin::sender)
                                .or(() -> payment.shownSender().flatMap(SearchTerms::known)),
                        receiver(origin, payment.rail().receiver()),
                        payment.refundAddress().flatMap(SearchTerms::known)),
                payment.arrivals().stream().flatMap(arrival -> of(arrival.transfer())));
    }

    private static Stream<Optional<String>> of(Instruction instruction) {
        Optional<Origin> origin = instruction.origin();
        return Stream.concat(
                Stream.of(
                        origin.map(Origin::providerPaymentId).or(() -> Optional.of(instruction.providerPaymentId())),
                        instruction.txHash().map(TxHash::value).or(() -> origin.map(Origin::transactionHash)),
                        origin.map(Origin::sender).or(() -> known(instruction.shownSender())),
                        receiver(origin, instruction.plan().recipient())),
                instruction.settlement().stream().flatMap(settlement -> of(settlement.transfer())));
    }

    private static Stream<Optional<String>> of(Transfer transfer) {
        return Stream.of(
                Optional.of(transfer.id().txHash().value()),
                known(transfer.from()),
                Optional.of(transfer.to().value()));
    }

    private static Optional<String> receiver(Optional<Origin> origin, Address own) {
        return origin.isPresent() ? origin.map(Origin::receiver) : Optional.of(own.value());
    }

    private static Optional<String> known(Address address) {
        return address.equals(Address.ZERO) ? Optional.empty() : Optional.of(address.value());
    }
}
