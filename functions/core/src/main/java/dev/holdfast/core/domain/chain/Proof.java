package dev.holdfast.core.domain.chain;

import java.util.List;

/** A transfer as its own transaction's receipt shows it. */
public record Proof(Transfer transfer, Receipt receipt) {
    /** The receipt's transfers to {@code receiver}. */
    public static List<Proof> in(Receipt receipt, Address receiver) {
        if (!receipt.succeeded()) return List.of();
        return receipt.transfers().stream()
                .filter(transfer -> transfer.to().equals(receiver))
                .map(transfer -> new Proof(transfer, receipt))
                .toList();
    }
}
