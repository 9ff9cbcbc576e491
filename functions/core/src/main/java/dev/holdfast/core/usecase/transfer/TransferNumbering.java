package dev.holdfast.core.usecase.transfer;

import static java.util.Objects.requireNonNull;

import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Plan;
import dev.holdfast.core.domain.order.Settlement;
import dev.holdfast.core.port.store.TransferIds;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Gives each final transfer the id under which it was first seen. Nodes number the same log differently, and a
 * transaction can be mined again elsewhere, so a transfer is recognised by its content and by how many equal ones come
 * before it in its receipt. Claims, books and findings all go by these ids.
 */
public record TransferNumbering(TransferIds ids) {
    /** Moves an index that another transfer of the transaction has taken out of any block's range. */
    private static final long DISPLACEMENT = 1_000_000;

    /**
     * The wanted transfers of a final receipt, in its order.
     *
     * @param onRecord what an earlier release may have stored of this transaction; asked for only if a transfer is new
     */
    public List<Proof> proofs(Receipt receipt, Predicate<Transfer> wanted, Supplier<Stream<Transfer>> onRecord) {
        List<Transfer> logs = receipt.transfers().stream().filter(wanted).toList();
        Map<Transfer, TransferId> pinned = idsOf(logs, receipt.transfers(), onRecord);
        return logs.stream()
                .map(log -> new Proof(log.under(requireNonNull(pinned.get(log))), log, receipt))
                .toList();
    }

    /** For a sum of transfers, which no receipt shows as one. */
    public Transfer numbered(Transfer sum, Supplier<Stream<Transfer>> onRecord) {
        return sum.under(
                requireNonNull(idsOf(List.of(sum), List.of(sum), onRecord).get(sum)));
    }

    /** Keeps the id of a transfer that was stored before ids were pinned. */
    private void adopt(Transfer stored) {
        if (stored.id().isReported()) return;
        for (int rank = 0; ; rank++) {
            String fingerprint = fingerprint(stored, rank);
            Optional<TransferId> id = ids.find(fingerprint).or(() -> ids.pin(fingerprint, stored.id()));
            if (id.isEmpty() || id.get().equals(stored.id())) return;
        }
    }

    /** Keeps the ids that another payment or payout could claim under a new index, where nothing else leads back to them. */
    public void adoptSharedTransfers(Payment payment) {
        if (!payment.rail().hasOwnAddress()) payment.unpinnedTransfers().forEach(this::adopt);
        for (Instruction instruction : payment.instructions()) {
            if (instruction.plan().method() != Plan.Method.TELLER)
                instruction.settlement().map(Settlement::transfer).ifPresent(this::adopt);
        }
    }

    /** Whether it has more ids than its receipt has such logs, and not all of them this payment's. It writes nothing. */
    public boolean isContested(Transfer stored, Payment payment, Receipt receipt) {
        long shown = receipt.transfers().stream()
                .filter(log -> log.content().equals(stored.content()))
                .count();
        if (ids.find(fingerprint(stored, Math.toIntExact(shown))).isEmpty()) return false;
        return Stream.iterate(0, rank -> rank + 1)
                .map(rank -> ids.find(fingerprint(stored, rank)))
                .takeWhile(Optional::isPresent)
                .anyMatch(id -> !payment.hasReceived(id.orElseThrow()));
    }

    private Map<Transfer, TransferId> idsOf(
            List<Transfer> logs, List<Transfer> all, Supplier<Stream<Transfer>> onRecord) {
        Map<String, List<Transfer>> equals = all.stream().collect(Collectors.groupingBy(Transfer::content));
        Map<Transfer, TransferId> pinned = new HashMap<>();
        boolean adopted = false;
        for (Transfer log : logs) {
            List<Transfer> twins = requireNonNull(equals.get(log.content()));
            String fingerprint = fingerprint(log, twins.indexOf(log));
            Optional<TransferId> known = ids.find(fingerprint);
            if (known.isEmpty() && !adopted) {
                onRecord.get()
                        .filter(stored -> stored.id().network().equals(log.id().network())
                                && stored.id().txHash().equals(log.id().txHash()))
                        .forEach(this::adopt);
                adopted = true;
            }
            pinned.put(log, known.orElseGet(() -> pin(fingerprint, log, twins)));
        }
        return pinned;
    }

    /** An adopted transfer can have taken its twin's place, and the twin's index may have a claim on it. */
    private TransferId pin(String fingerprint, Transfer log, List<Transfer> twins) {
        TransferId own = log.id();
        for (TransferId candidate :
                Stream.concat(Stream.of(own), twins.stream().map(Transfer::id)).toList()) {
            Optional<TransferId> id = ids.pin(fingerprint, candidate);
            if (id.isPresent()) return id.get();
        }
        for (long index = own.logIndex() + DISPLACEMENT; ; index += DISPLACEMENT) {
            Optional<TransferId> id = ids.pin(fingerprint, new TransferId(own.network(), own.txHash(), index));
            if (id.isPresent()) return id.get();
        }
    }

    private static String fingerprint(Transfer transfer, int rank) {
        return transfer.content() + ":" + rank;
    }
}
