package dev.holdfast.adapters.views;

import dev.holdfast.adapters.dynamo.Items;
import dev.holdfast.adapters.dynamo.Storage;
import dev.holdfast.core.audit.JournalCheck.Fault;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.journal.BrokenJournal;
import dev.holdfast.core.journal.History;
import dev.holdfast.core.keys.TransferClaims;
import dev.holdfast.core.order.Arrival;
import dev.holdfast.core.order.Order;
import dev.holdfast.core.order.OrderFact;
import dev.holdfast.core.order.OrderId;
import dev.holdfast.core.order.Settlement;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A hash chain cannot see its own tail cut off, or all of itself rewritten. The other two tables can. */
public final class Witnesses {
    private static final String CLAIMS = "transfer#";

    private final Storage storage;

    public Witnesses(Storage storage) {
        this.storage = storage;
    }

    /** Journals that no longer hold what the views have seen. Broken hash chains are left to core's check. */
    public List<Fault> views() {
        List<Fault> faults = new ArrayList<>();
        Parallel.inBatches(
                storage.viewsTable()
                        .items()
                        .scan(Layout.PLACES)
                        .flatMap(item -> item.valueIfReadable(Place.class).stream()),
                place -> history(place.order()).flatMap(place::faultIn),
                batch -> batch.forEach(fault -> fault.ifPresent(faults::add)));
        return faults;
    }

    /**
     * Journals that lack a transfer which was claimed for them. A claim is written just before its commit, so one that
     * lacks its commit is given a {@code pause} to get it.
     */
    public List<Fault> claims(Runnable pause) {
        List<Items.Item> suspects = new ArrayList<>();
        Parallel.inBatches(
                storage.keysTable().items().scan(CLAIMS),
                claim -> unbooked(claim).map(fault -> claim),
                batch -> batch.forEach(claim -> claim.ifPresent(suspects::add)));
        if (!suspects.isEmpty()) pause.run();
        return suspects.stream().flatMap(claim -> unbooked(claim).stream()).toList();
    }

    static Fault fault(OrderId order, long version, String reason) {
        return new Fault(
                order.journal(), version, "Commit %d of %s is bad: %s".formatted(version, order.journal(), reason));
    }

    /** Dust is booked as a total, so its claims name nothing in a journal. */
    private Optional<Fault> unbooked(Items.Item item) {
        TransferClaims.Claim claim = item.value(TransferClaims.Claim.class);
        if (claim.asDust()) return Optional.empty();
        String transfer = item.key().partition().substring(CLAIMS.length());
        try {
            History<OrderFact> history = storage.orders().read(claim.order().journal());
            Order order = history.replay(new Order(claim.order()), history.version());
            if (transfersOf(order).anyMatch(booked -> booked.id().toString().equals(transfer))) return Optional.empty();
            return Optional.of(fault(
                    claim.order(),
                    history.version() + 1,
                    "it is missing, or the poller has yet to write it: transfer %s is claimed for %s and not booked"
                            .formatted(transfer, claim.owner())));
        } catch (BrokenJournal reportedElsewhere) {
            return Optional.empty();
        }
    }

    private static Stream<Transfer> transfersOf(Order order) {
        return Stream.concat(
                order.payments().stream()
                        .flatMap(payment -> payment.arrivals().stream())
                        .map(Arrival::transfer),
                order.instructions()
                        .flatMap(instruction -> instruction.settlement().stream())
                        .map(Settlement::transfer));
    }

    private Optional<History<OrderFact>> history(OrderId order) {
        try {
            return Optional.of(storage.orders().read(order.journal()));
        } catch (BrokenJournal reportedElsewhere) {
            return Optional.empty();
        }
    }
}
