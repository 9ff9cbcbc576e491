package dev.holdfast.core.port.chain;

import dev.holdfast.core.domain.chain.Receipt;
import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TransferId;
import java.util.List;

/** Checks final logs against their receipts. */
public final class Proofs {
    private Proofs() {}

    /**
     * The receipt behind one transaction's final logs. A node that shows logs which no successful receipt has is not to
     * be believed, and neither is the rest of its page.
     */
    public static Receipt receiptBehind(Chain chain, List<Transfer> logs) {
        TransferId first = logs.get(0).id();
        return chain.receipt(first.txHash())
                .filter(receipt -> receipt.bearsOut(logs))
                .orElseThrow(() -> new ChainUnavailable(first.network(), "no receipt bears out the log " + first));
    }
}
