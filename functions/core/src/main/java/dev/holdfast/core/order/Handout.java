package dev.holdfast.core.order;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The conditions under which an instruction's transactions were handed out. From then on they may have been signed.
 *
 * @param afterBlock the payout is looked for after it: the final block at that moment, or for a plain payout the head
 * @param deadline when the Teller stops accepting it. A plain transfer never runs out
 */
public record Handout(
        long afterBlock,
        @Nullable Instant deadline,
        @Nullable Nonces nonces) {
    /**
     * The wallet nonces that a plain payout names.
     *
     * @param transfer that of the token transfer; if {@code first} is lower, a sweep goes before it
     */
    public record Nonces(long first, long transfer) {
        public boolean sweepsFirst() {
            return first < transfer;
        }
    }
}
