package dev.holdfast.core.domain.chain;

/** The newest block, and the newest that can no longer be reorganised away. */
public record Tip(Block head, Block finalized) {
    public boolean isFinal(long blockNumber) {
        return blockNumber <= finalized.number();
    }

    public long confirmationsOf(long blockNumber) {
        return Math.max(1, head.number() - blockNumber + 1);
    }
}
