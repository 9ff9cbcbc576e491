package dev.holdfast.core.domain.chain;

import java.time.Duration;
import java.time.Instant;

/**
 * How far the poller has booked a chain.
 *
 * @param firstBlock the first that it ever read; an older transfer is from before this deployment
 * @param block final, and read without error like all before it
 */
public record Cursor(long firstBlock, long block, Instant blockTime) {
    public static Cursor startingAfter(Block block) {
        return new Cursor(block.number() + 1, block.number(), block.time());
    }

    public Cursor at(Block next) {
        return new Cursor(firstBlock, next.number(), next.time());
    }

    /** A gap counts only if blocks and timestamps agree: a chain that stood still has left nothing to read. */
    public Duration lagBehind(Tip tip, Network network) {
        Duration byBlocks = network.blockTime().multipliedBy(tip.finalized().number() - block);
        Duration byTime = Duration.between(blockTime, tip.finalized().time());
        Duration lag = byBlocks.compareTo(byTime) < 0 ? byBlocks : byTime;
        return lag.isNegative() ? Duration.ZERO : lag;
    }
}
