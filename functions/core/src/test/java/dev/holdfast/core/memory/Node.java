package dev.holdfast.core.memory;

import dev.holdfast.core.domain.chain.TxHash;
import java.util.HashSet;
import java.util.Set;

/** How well the node behind a {@link MemoryChain} behaves. It starts out perfect. */
public final class Node {
    /** Every call fails. */
    public boolean isDown;

    /** How many blocks it is behind in all that it says. */
    public int lag;

    /** How many more blocks its logs and receipts are behind, as behind a load balancer. It reports no error. */
    public int logLag;

    public int blocksPerPage = Integer.MAX_VALUE;

    /** What it adds to the index of every log that it shows. */
    public int logIndexShift;

    /** For how many of the newest blocks it has the state. */
    public int statesKept = Integer.MAX_VALUE;

    /** Transactions whose logs a search by range leaves out. Their receipts are still served. */
    public final Set<TxHash> withheld = new HashSet<>();

    Node() {}

    public void recover() {
        isDown = false;
        lag = 0;
        logLag = 0;
        blocksPerPage = Integer.MAX_VALUE;
        logIndexShift = 0;
        statesKept = Integer.MAX_VALUE;
        withheld.clear();
    }
}
