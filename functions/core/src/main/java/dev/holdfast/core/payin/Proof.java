package dev.holdfast.core.payin;

import dev.holdfast.core.chain.Address;
import dev.holdfast.core.chain.Chain;
import dev.holdfast.core.chain.ChainUnavailable;
import dev.holdfast.core.chain.Receipt;
import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.chain.TxHash;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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

    /**
     * The receipt behind a final log. A node that shows the log but no successful receipt is not to be believed, and
     * neither is the rest of its page.
     */
    public static Receipt receiptBehind(Chain chain, Transfer log) {
        return chain.receipt(log.id().txHash())
                .filter(receipt -> receipt.succeeded() && receipt.transfers().contains(log))
                .orElseThrow(() -> unproven(log));
    }

    /** A node that shows a log which its transaction's receipt lacks is not to be believed. */
    public static Proof of(Transfer log, Receipt receipt) {
        if (!receipt.transfers().contains(log)) throw unproven(log);
        return new Proof(log, receipt);
    }

    /** Fetches each transaction's receipt once. */
    public static List<Proof> of(Chain chain, List<Transfer> logs) {
        Map<TxHash, Receipt> receipts = new HashMap<>();
        return logs.stream()
                .map(log -> of(log, receipts.computeIfAbsent(log.id().txHash(), txHash -> receiptBehind(chain, log))))
                .toList();
    }

    private static ChainUnavailable unproven(Transfer log) {
        return new ChainUnavailable(log.id().network(), "no receipt bears out the log " + log.id());
    }
}
