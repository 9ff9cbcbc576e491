package dev.holdfast.core.usecase.audit;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.order.InstructionFact;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.PaymentFact;
import dev.holdfast.core.domain.seller.Seller;
import dev.holdfast.core.domain.seller.SellerFact;
import dev.holdfast.core.port.store.Journal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Rereads every journal: hash chains, invariants, and that no transfer is used twice across orders. */
public record JournalCheck(Journal<OrderFact> orders, Journal<SellerFact> sellers) {

    /** The first bad commit of a journal. */
    public record Fault(String journal, long version, String message) {}

    /** Counts only journals that are sound. */
    public record Report(long journals, long commits, List<Fault> faults) {}

    public Report run() {
        List<Fault> faults = new ArrayList<>();
        List<Long> lengths = new ArrayList<>();
        Map<TransferId, String> usedBy = new HashMap<>();
        orders.names()
                .forEach(name -> check(faults, () -> {
                    History<OrderFact> history = orders.read(name);
                    history.replay(new Order(OrderId.ofJournal(name)));
                    history.commits().forEach(commit -> checkTransfers(commit, usedBy));
                    lengths.add(history.version());
                }));
        sellers.names()
                .forEach(name -> check(faults, () -> {
                    History<SellerFact> history = sellers.read(name);
                    history.replay(Seller.ofJournal(name));
                    lengths.add(history.version());
                }));
        return new Report(
                lengths.size(), lengths.stream().mapToLong(Long::longValue).sum(), faults);
    }

    private static void checkTransfers(Commit<OrderFact> commit, Map<TransferId, String> usedBy) {
        for (OrderFact fact : commit.decision().facts()) {
            Transfer transfer = null;
            if (fact instanceof PaymentFact.TransferReceived received)
                transfer = received.arrival().transfer();
            if (fact instanceof InstructionFact.InstructionSettled settled)
                transfer = settled.settlement().transfer();
            String earlier = transfer == null
                    ? null
                    : usedBy.putIfAbsent(transfer.id(), "commit " + commit.version() + " of " + commit.journal());
            if (earlier != null)
                throw new BrokenJournal(
                        commit.journal(), commit.version(), "its transfer is also booked by " + earlier, null);
        }
    }

    private static void check(List<Fault> faults, Runnable check) {
        try {
            check.run();
        } catch (BrokenJournal broken) {
            faults.add(new Fault(broken.journal(), broken.version(), String.valueOf(broken.getMessage())));
        }
    }
}
