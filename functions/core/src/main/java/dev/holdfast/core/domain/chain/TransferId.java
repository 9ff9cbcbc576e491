package dev.holdfast.core.domain.chain;

/** What identifies moved money on every rail. Nodes differ on a log's index, so the first that was seen is kept. */
public record TransferId(String network, TxHash txHash, long logIndex) {
    /** Below every log index, and below those that stand for a provider's report. */
    private static final long WHOLE_TRANSACTION = -(1L << 40);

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

    /** Stands for all that a transaction paid to one address, for a record that names the transaction but no log. */
    public static TransferId wholeTransaction(String network, TxHash txHash, Address receiver) {
        return new TransferId(
                network,
                txHash,
                WHOLE_TRANSACTION - Integer.toUnsignedLong(receiver.value().hashCode()));
    }

    public boolean isWholeTransaction() {
        return logIndex <= WHOLE_TRANSACTION;
    }

    @Override
    public String toString() {
        return network + ":" + txHash + ":" + logIndex;
    }
}
