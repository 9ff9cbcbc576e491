package dev.holdfast.core.chain;

/** What identifies moved money on every rail. It is stable only once final: a reorg can change the log index. */
public record TransferId(String network, TxHash txHash, long logIndex) {
    @Override
    public String toString() {
        return network + ":" + txHash + ":" + logIndex;
    }
}
