package dev.holdfast.core.keys;

import dev.holdfast.core.chain.Transfer;
import dev.holdfast.core.order.Dust;
import java.util.List;

/** Tiny transfers, kept outside the journal so that a flood of them cannot bloat it. */
public interface DustBin {
    /** Adding a transfer again changes nothing. */
    void add(String paymentId, Transfer transfer);

    /** All that was ever added, per asset. */
    List<Dust> totals(String paymentId);
}
