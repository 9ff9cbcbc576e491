package dev.holdfast.adapters.views;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.usecase.audit.JournalCheck;
import java.util.Optional;

/** How far the views have followed a journal. With the hash, it also witnesses what the journal once held. */
record Place(OrderId order, long version, String hash) {
    /** A damaged row fails here, while it is being read. */
    Place {
        requireNonNull(order);
        requireNonNull(hash);
        if (version < 1) throw new IllegalArgumentException("A place at version " + version);
    }

    /** What is wrong with the journal, if it no longer contains this place. */
    Optional<JournalCheck.Fault> faultIn(History<OrderFact> history) {
        if (history.version() < version)
            return Optional.of(Witnesses.fault(
                    order, history.version() + 1, "it is missing, though the views have seen " + version + " commits"));
        return history.hashOf(version).equals(hash)
                ? Optional.empty()
                : Optional.of(Witnesses.fault(
                        order, version, "it or an earlier one was rewritten: the views saw another hash"));
    }
}
