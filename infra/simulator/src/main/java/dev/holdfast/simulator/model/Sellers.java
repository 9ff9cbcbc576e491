package dev.holdfast.simulator.model;

import static dev.holdfast.simulator.model.Violation.Kind.SELF_DEALING;
import static dev.holdfast.simulator.model.Violation.unless;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.seller.SellerFact;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Where each seller wants to be paid, and which admins said so. */
public final class Sellers {
    private static final Duration CHANGE_DELAY = Duration.ofHours(24);

    private static final class Destination {
        Address latest;
        Instant latestFrom;
        Address inForce;

        /** All that a call which is still under way may have found payable. */
        final Set<Address> recent = new HashSet<>();

        Destination(Address first, Instant now) {
            latest = first;
            latestFrom = now;
            inForce = first;
        }

        boolean isSettled(Instant now) {
            return !latestFrom.isAfter(now);
        }

        void set(Address address, Instant now) {
            if (address.equals(latest)) return;
            if (isSettled(now)) {
                inForce = latest;
                recent.add(latest);
            }
            latest = address;
            latestFrom = address.equals(inForce) ? now : now.plus(CHANGE_DELAY);
        }
    }

    private final Map<List<String>, Destination> destinations = new HashMap<>();
    private final Map<List<Object>, Set<String>> attesters = new HashMap<>();
    private final Map<List<Object>, Set<String>> newAttesters = new HashMap<>();

    Sellers() {}

    public void judge(Commit<SellerFact> commit) {
        String seller = commit.journal().substring(commit.journal().indexOf('/') + 1);
        String actor = commit.command().actor().id();
        for (SellerFact fact : commit.decision().facts()) {
            if (!(fact instanceof SellerFact.DestinationSet set)) continue;
            if (set.signature() == null) {
                unless(!actor.equals(seller), SELF_DEALING, "%s attests their own address", seller);
                newAttesters
                        .computeIfAbsent(List.of(seller, set.address()), first -> new HashSet<>())
                        .add(actor);
            } else {
                // The address has spoken for itself, so nothing rests on an admin's word any more.
                attesters.remove(List.of(seller, set.address()));
                newAttesters.remove(List.of(seller, set.address()));
            }
            destinations
                    .computeIfAbsent(
                            List.of(seller, set.network()), first -> new Destination(set.address(), commit.at()))
                    .set(set.address(), commit.at());
        }
    }

    /** False for an address that is replaced, or about to be. */
    boolean mayPay(String seller, String network, Address address, Instant now) {
        Destination destination = destinations.get(List.of(seller, network));
        return destination != null
                && (destination.recent.contains(address)
                        || (destination.isSettled(now) && destination.latest.equals(address)));
    }

    /** Leaves out those of whom a call that is under way may not know. */
    public Set<String> attestersOf(String seller, Address address) {
        return attesters.getOrDefault(List.of(seller, address), Set.of());
    }

    void rest() {
        destinations.values().forEach(destination -> destination.recent.clear());
        newAttesters.forEach((key, admins) ->
                attesters.computeIfAbsent(key, first -> new HashSet<>()).addAll(admins));
        newAttesters.clear();
    }
}
