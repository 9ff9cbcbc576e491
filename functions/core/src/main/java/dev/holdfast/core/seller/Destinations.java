package dev.holdfast.core.seller;

import dev.holdfast.core.Ports;
import dev.holdfast.core.Refusal;
import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.journal.Actor;
import dev.holdfast.core.journal.Command;
import dev.holdfast.core.journal.Committer;
import dev.holdfast.core.journal.Rule;
import dev.holdfast.core.safety.Recipients;
import java.util.List;

/** Sellers prove their payout addresses, or admins attest them. */
public final class Destinations {
    private final Committer<Seller, SellerFact> committer;
    private final Ports ports;
    private final Recipients recipients;

    public Destinations(Ports ports) {
        this.committer = new Committer<>(ports.sellerJournal(), ports.keys().idempotency(), ports.surroundings());
        this.ports = ports;
        this.recipients = new Recipients(ports);
    }

    public Seller read(String sellerId) {
        return committer.read(new Seller(sellerId).journal(), () -> new Seller(sellerId));
    }

    public String challenge(Actor seller, String network, Address address) {
        Chain chain = ports.chains().named(network);
        recipients.requireSensible(address, chain.network().name(), "address");
        return read(seller.id()).challenge(chain.network(), address);
    }

    public Seller prove(Command command, String network, Address address, String signature) {
        Chain chain = ports.chains().named(network);
        recipients.requireSensible(address, chain.network().name(), "address");
        return change(command.actor().id(), command, (seller, now) -> {
            if (!chain.isSignedBy(address, seller.challenge(chain.network(), address), signature)) {
                throw Refusal.mismatch(
                        "bad_signature", "The signature is not this address's over the current challenge");
            }
            return seller.set(chain.network().name(), address, signature, null, now);
        });
    }

    public Seller attest(Command command, String sellerId, String network, Address address, String reason) {
        command.actor().require(Actor.Role.ADMIN);
        String name = recipients.network(network);
        recipients.requireSensible(address, name, "address");
        return change(sellerId, command, (seller, now) -> seller.set(name, address, null, reason, now));
    }

    private Seller change(String sellerId, Command command, Rule<Seller, SellerFact> rule) {
        return committer
                .commit(new Seller(sellerId).journal(), () -> new Seller(sellerId), command, List.of(rule))
                .state();
    }
}
