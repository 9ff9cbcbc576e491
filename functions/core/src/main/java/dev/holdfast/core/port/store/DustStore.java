package dev.holdfast.core.port.store;

import dev.holdfast.core.domain.chain.Transfer;
import dev.holdfast.core.domain.chain.TxHash;
import dev.holdfast.core.domain.order.Dust;
import java.util.List;

/** Tiny transfers, kept outside the journal so that a flood of them cannot bloat it. */
public interface DustStore {
    /** Adding a transfer again changes nothing. */
    void add(String paymentId, Transfer transfer);

    /** All that was ever added, per asset. */
    List<Dust> totals(String paymentId);

    /** What was added from one transaction. */
    List<Transfer> addedFrom(String paymentId, String network, TxHash txHash);
}
