package dev.holdfast.core.chain;

/** What identifies moved money on every rail. It is stable only once final: a reorg can change the log index. */
public record TransferId(String network, TxHash txHash, long logIndex) {
    /**
     * For money that only a provider vouches for. There is no log, so a negative index, derived from whose money it is,
     * tells the parts of one transaction apart.
     */
    public static TransferId reported(String network, TxHash txHash, String owner) {
        return new TransferId(network, txHash, -1 - Integer.toUnsignedLong(owner.hashCode()));
    }

    public boolean isReported() {
        return logIndex < 0;
    }

    @Override
    public String toString() {
        return network + ":" + txHash + ":" + logIndex;
    }
}
