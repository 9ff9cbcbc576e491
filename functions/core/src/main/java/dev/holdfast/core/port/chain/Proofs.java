package dev.holdfast.core.port.chain;

import dev.holdfast.core.domain.chain.Proof;
import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TxHash;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Checks final logs against their receipts. */
public final class Proofs {
    private Proofs() {}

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
