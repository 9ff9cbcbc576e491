package dev.holdfast.core.domain.order;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The conditions under which an instruction's transactions were handed out. From then on they may have been signed.
 *
 * @param afterBlock the payout is looked for after it: the final block at that moment, or for a plain payout the head
 * @param deadline when the Teller stops accepting it. A plain transfer never runs out
 * @param batch the instructions that share these nonces, and are handed out only together
 */
public record SigningTerms(
        long afterBlock,
        @Nullable Instant deadline,
        @Nullable Nonces nonces,
        @Nullable List<String> batch) {
    public SigningTerms(long afterBlock, @Nullable Instant deadline, @Nullable Nonces nonces) {
        this(afterBlock, deadline, nonces, null);
    }

    /**
     * The wallet nonces that a payout names if it bypasses the Teller.
     *
     * @param transfer that of the transaction that pays; any from {@code first} on sweep and approve
     */
    public record Nonces(long first, long transfer) {
        public long count() {
            return transfer - first + 1;
        }
    }
}
