package dev.holdfast.store.views;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.journal.BrokenJournal;
import dev.holdfast.core.domain.journal.History;
import dev.holdfast.core.domain.order.Arrival;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Settlement;
import dev.holdfast.core.port.store.TransferClaims;
import dev.holdfast.core.usecase.audit.JournalCheck.Fault;
import dev.holdfast.core.usecase.payout.OutflowClaims;
import dev.holdfast.store.dynamo.Storage;
import dev.holdfast.store.dynamo.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A hash chain cannot see its own tail cut off, or all of itself rewritten. The other two tables can. */
public record JournalCrossCheck(Storage storage) {
    private static final String CLAIMS = "transfer#";

    /** Journals that no longer hold what the views have seen. Broken hash chains are left to core's check. */
    public List<Fault> views() {
        List<Fault> faults = new ArrayList<>();
        Parallel.inBatches(
                storage.viewsTable()
                        .scan(ViewKeys.CHECKPOINTS)
                        .flatMap(row -> row.valueIfReadable(Checkpoint.class).stream()),
                checkpoint -> history(checkpoint.order()).flatMap(checkpoint::faultIn),
                batch -> batch.forEach(fault -> fault.ifPresent(faults::add)));
        return faults;
    }

    /**
     * Journals that lack a transfer which was claimed for them. A claim is written just before its commit, so one that
     * lacks its commit is given a {@code pause} to get it.
     */
    public List<Fault> claims(OutflowClaims outflows, Runnable pause) {
        List<Table.Row> suspects = new ArrayList<>();
        Parallel.inBatches(
                storage.keysTable().scan(CLAIMS),
                claim -> unbooked(claim, outflows).map(fault -> claim),
                batch -> batch.forEach(claim -> claim.ifPresent(suspects::add)));
        if (!suspects.isEmpty()) pause.run();
        return suspects.stream()
                .flatMap(claim -> unbooked(claim, outflows).stream())
                .toList();
    }

    /** Every claim, by its transaction. It reads the whole table. */
    public Map<TxHash, List<TransferClaims.Claim>> claimsByTransaction() {
        return storage.keysTable()
                .scan(CLAIMS)
                .collect(Collectors.groupingBy(
                        row -> transferOf(row).txHash(),
                        Collectors.mapping(row -> row.value(TransferClaims.Claim.class), Collectors.toList())));
    }

    static Fault fault(OrderId order, long version, String reason) {
        return new Fault(
                order.journal(), version, "Commit %d of %s is bad: %s".formatted(version, order.journal(), reason));
    }

    /** Dust is booked as a total, and an import also claims what it only puts in review. */
    private Optional<Fault> unbooked(Table.Row row, OutflowClaims outflows) {
        TransferClaims.Claim claim = row.value(TransferClaims.Claim.class);
        String transfer = row.key().partition().substring(CLAIMS.length());
        if (claim.asDust()
                || claim.equals(TransferClaims.Claim.DISMISSED)
                || transferOf(row).isWholeTransaction()) return Optional.empty();
        try {
            Order order = storage.orders().read(claim.order().journal()).replay(new Order(claim.order()));
            if (transfersOf(order).anyMatch(booked -> booked.id().toString().equals(transfer))) return Optional.empty();
            // A payout can hold a claim that has passed on, or one that was passed on to it, but it never settles
            // without a claim on the transfer that paid it.
            Optional<Instruction> settled = order.findInstruction(claim.owner())
                    .filter(payout -> payout.settlement().isPresent());
            if (settled.isPresent()) {
                return settled.filter(payout -> !outflows.ownsItsSettlement(payout))
                        .map(payout -> fault(
                                claim.order(),
                                payout.lastStep().stamp().version(),
                                "it settles " + payout.id() + " by a transfer that is not claimed for it"));
            }
            if (order.findPayment(claim.owner())
                    .filter(payment -> mayBeImported(payment, transferOf(row)))
                    .isPresent()) return Optional.empty();
            return Optional.of(fault(
                    claim.order(),
                    order.version() + 1,
                    "it is missing, or the poller has yet to write it: transfer %s is claimed for %s and not booked"
                            .formatted(transfer, claim.owner())));
        } catch (BrokenJournal reportedElsewhere) {
            return Optional.empty();
        }
    }

    /** A log is claimed before it turns out that an import has counted it. */
    private boolean mayBeImported(Payment payment, TransferId id) {
        return payment.hasImportedReceipt()
                || storage.keys()
                        .claims()
                        .findWholeTransaction(id, payment.rail().receiver())
                        .isPresent();
    }

    private static TransferId transferOf(Table.Row claim) {
        String id = claim.key().partition().substring(CLAIMS.length());
        int first = id.indexOf(':');
        int last = id.lastIndexOf(':');
        return new TransferId(
                id.substring(0, first),
                new TxHash(id.substring(first + 1, last)),
                Long.parseLong(id.substring(last + 1)));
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
