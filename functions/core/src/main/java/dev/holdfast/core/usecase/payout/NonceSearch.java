package dev.holdfast.core.usecase.payout;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.port.chain.Chain;
import dev.holdfast.core.port.chain.ChainUnavailable;
import java.util.OptionalLong;

/** Finds the block that spent a nonce, from the state that nodes still have. Most keep only the last 128 blocks'. */
final class NonceSearch {
    private NonceSearch() {}

    /** Steps back from {@code spentAt} in growing strides. Empty if the state before that block is not to be had. */
    static OptionalLong blockThatSpent(Chain chain, Address wallet, long nonce, long spentAt) {
        long low = 0;
        long high = spentAt;
        boolean lowIsUnspent = true;
        for (long stride = 1; high - low > 1; stride = Math.min(stride * 2, high - low)) {
            long probe = high - Math.min(stride, (high - low) / 2);
            OptionalLong spent = spentNonces(chain, wallet, probe, spentAt);
            if (spent.isPresent() && spent.getAsLong() > nonce) {
                high = probe;
            } else {
                low = probe;
                lowIsUnspent = spent.isPresent();
            }
        }
        return lowIsUnspent ? OptionalLong.of(high) : OptionalLong.empty();
    }

    private static OptionalLong spentNonces(Chain chain, Address wallet, long block, long recent) {
        try {
            return OptionalLong.of(chain.spentNonces(wallet, block));
        } catch (ChainUnavailable perhapsPruned) {
            // If it is the whole chain that is down, this throws too.
            chain.block(recent);
            return OptionalLong.empty();
        }
    }
}
