package dev.holdfast.simulator.model;

import static dev.holdfast.simulator.model.Violation.Kind.WRONG_RECIPIENT;
import static dev.holdfast.simulator.model.Violation.unless;
import static java.util.Objects.requireNonNullElse;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.order.PaymentFact;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Where one payment's buyer wants to be refunded. */
final class RefundAddresses {
    private final String ownNetwork;
    private final Rules rules;
    private final Map<String, Address> byNetwork = new HashMap<>();
    private final Set<String> statedByLink = new HashSet<>();

    RefundAddresses(String ownNetwork, Rules rules) {
        this.ownNetwork = ownNetwork;
        this.rules = rules;
    }

    /** A link may name an address only where there is none, and the buyer's next word takes that back. */
    void state(PaymentFact.RefundAddressStated stated, Actor actor) {
        String network = requireNonNullElse(stated.network(), ownNetwork);
        if (actor.role() == Actor.Role.LINK) {
            unless(on(network).isEmpty(), WRONG_RECIPIENT, "A link redirects the refunds of %s", stated.paymentId());
            statedByLink.add(network);
        } else if (network.equals(ownNetwork)) {
            byNetwork.keySet().removeAll(statedByLink);
            statedByLink.clear();
        } else {
            statedByLink.remove(network);
        }
        byNetwork.put(network, stated.address());
    }

    /** Money that is sent to a contract wallet on a chain where it does not exist is lost. */
    Optional<Address> on(String network) {
        return Optional.ofNullable(byNetwork.get(network))
                .or(() -> Optional.ofNullable(byNetwork.get(ownNetwork))
                        .filter(usual ->
                                !ownNetwork.equals(rules.contractWallets().get(usual))));
    }
}
