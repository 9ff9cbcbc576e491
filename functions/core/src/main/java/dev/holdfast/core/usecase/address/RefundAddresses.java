package dev.holdfast.core.usecase.address;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.StaleEvidence;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.payin.PaymentEdits;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.usecase.journal.Orders;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where buyers are refunded. A contract wallet exists only on the chains that it was deployed to. */
public record RefundAddresses(Orders orders, Chains chains, Recipients recipients) {
    /** {@code network} is null for the payment's own. */
    public Payment state(Command command, String paymentId, Address address, @Nullable String network) {
        Actor actor = command.actor();
        return orders.updateOnEvidence(paymentId, command, (order, payment, now) -> {
            Access.require(Access.isBuyer(actor, payment) || Access.holdsLink(actor, payment), "the buyer");
            String own = payment.asset().network();
            String named = network == null || network.equalsIgnoreCase(own) ? own : recipients.network(network);
            recipients.requireSensible(address, payment, named, "address");
            PaymentEdits.Statement statement = new PaymentEdits.Statement(address, named.equals(own) ? null : named);
            boolean unusable =
                    Access.holdsLink(actor, payment) && usableOn(payment, named).isEmpty();
            return (latest, current, at) -> {
                StaleEvidence.unless(current.refundAddress().equals(payment.refundAddress()));
                return PaymentEdits.stateRefundAddress(current, actor, statement, unusable, at);
            };
        });
    }

    /** The networks on which the buyer is owed money and has no address that can be paid. */
    public List<String> missingOn(Payment payment) {
        return payment.allFunds().stream()
                .filter(funds -> funds.in(Account.SURPLUS).isPositive())
                .map(funds -> funds.asset().network())
                .distinct()
                .filter(network -> usableOn(payment, network).isEmpty())
                .toList();
    }

    public Optional<Address> usableOn(Payment payment, String network) {
        String own = payment.asset().network();
        boolean statedForIt =
                network.equals(own) || payment.refundAddresses().byNetwork().containsKey(network);
        return payment.refundAddressOn(network)
                .filter(address ->
                        statedForIt || (recipients.fits(address, network) && carriesOver(address, own, network)));
    }

    /** On a chain that we cannot read, it may be a contract. */
    private boolean carriesOver(Address address, String from, String to) {
        return chains.find(from).filter(chain -> !chain.isContract(address)).isPresent()
                || chains.find(to).filter(chain -> chain.isContract(address)).isPresent();
    }
}
