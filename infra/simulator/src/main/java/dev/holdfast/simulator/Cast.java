package dev.holdfast.simulator;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.memory.Networks;
import java.util.List;

/** The people of a history, and their addresses. */
final class Cast {
    static final Actor BUYER = new Actor("buyer", Actor.Role.USER);
    static final Actor MARKETPLACE = new Actor("marketplace", Actor.Role.SERVICE);
    static final List<Actor> ADMINS = List.of(admin("ada"), admin("bo"), admin("cy"));
    static final List<String> SELLERS = List.of("sam", "sue");

    static final Address BUYERS_WALLET = Networks.address("buyer");
    static final Address REFUND_ADDRESS = Networks.address("refunds");

    /** Not the wallet that pays, since a stray that is sent back there would look just like a plain refund. */
    static final Address NEW_REFUND_ADDRESS = Networks.address("new refunds");

    /** The buyer's contract wallet, which exists on BSC alone. */
    static final Address BUYERS_SAFE = Networks.address("buyer's safe");

    static final Address STRANGER = Networks.address("stranger");
    static final Address OUTLAW = Networks.address("outlaw");
    static final Address ACCOMPLICE = Networks.address("accomplice");
    static final Address FEE_WALLET = Networks.address("fee wallet");

    /** Where the operator takes money from to make a loss good. */
    static final Address TREASURY = Networks.address("treasury");

    private Cast() {}

    static Actor admin(String id) {
        return new Actor(id, Actor.Role.ADMIN);
    }

    static Command as(Actor actor) {
        return new Command(actor, "simulator", null);
    }
}
