package dev.holdfast.core.domain.chain;

import java.util.List;

/**
 * A transfer as its own transaction's receipt shows it.
 *
 * @param transfer under the id that the books know it by
 * @param logged under the index that this receipt gives it
 */
public record Proof(Transfer transfer, Transfer logged, Receipt receipt) {
    public Proof(Transfer logged, Receipt receipt) {
        this(logged, logged, receipt);
    }

    /** The receipt's transfers to {@code receiver}, as it numbers them. */
    public static List<Proof> in(Receipt receipt, Address receiver) {
        if (!receipt.succeeded()) return List.of();
        return receipt.transfers().stream()
                .filter(transfer -> transfer.to().equals(receiver))
                .map(transfer -> new Proof(transfer, receipt))
                .toList();
    }
}
