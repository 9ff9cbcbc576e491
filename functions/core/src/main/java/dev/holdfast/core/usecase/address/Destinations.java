package dev.holdfast.core.usecase.address;

import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Rule;
import dev.holdfast.core.domain.journal.StaleEvidence;
import dev.holdfast.core.domain.seller.Seller;
import dev.holdfast.core.domain.seller.SellerFact;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.Chains;
import dev.holdfast.core.usecase.journal.Committer;
import dev.holdfast.core.usecase.journal.Gatherer;
import java.util.List;

/** Sellers prove their payout addresses, or admins attest them. */
public record Destinations(Committer<Seller, SellerFact> committer, Chains chains, Recipients recipients) {
    public Seller read(String sellerId) {
        return committer.read(new Seller(sellerId).journal(), () -> new Seller(sellerId));
    }

    public String challenge(Actor seller, String network, Address address) {
        Chain chain = chains.named(network);
        recipients.requireSensible(address, chain.network().name(), "address");
        return read(seller.id()).challenge(chain.network(), address);
    }

    public Seller prove(Command command, String network, Address address, String signature) {
        Chain chain = chains.named(network);
        recipients.requireSensible(address, chain.network().name(), "address");
        return change(command.actor().id(), command, (seller, now) -> {
            String signed = seller.challenge(chain.network(), address);
            if (!chain.isSignedBy(address, signed, signature))
                throw Refusal.mismatch(
                        "bad_signature", "The signature is not this address's over the current challenge");
            return List.of((current, at) -> {
                StaleEvidence.unless(current.challenge(chain.network(), address).equals(signed));
                return current.set(chain.network().name(), address, signature, null, at);
            });
        });
    }

    public Seller attest(Command command, String sellerId, String network, Address address, String reason) {
        command.actor().require(Actor.Role.ADMIN);
        if (command.actor().isUser(sellerId))
            throw Refusal.forbidden(
                    "conflict_of_interest", "An admin cannot attest their own address; prove it with a signature");
        String name = recipients.network(network);
        recipients.requireSensible(address, name, "address");
        Rule<Seller, SellerFact> attest = (seller, now) -> seller.set(name, address, null, reason, now);
        return change(sellerId, command, (seller, now) -> List.of(attest));
    }

    private Seller change(String sellerId, Command command, Gatherer<Seller, SellerFact> gatherer) {
        return committer
                .commit(new Seller(sellerId).journal(), () -> new Seller(sellerId), command, gatherer)
                .state();
    }
}
