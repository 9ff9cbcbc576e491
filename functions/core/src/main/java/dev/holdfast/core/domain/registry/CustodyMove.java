package dev.holdfast.core.domain.registry;

import dev.holdfast.core.domain.chain.Address;
import dev.holdfast.core.domain.chain.Wallet;
import dev.holdfast.core.domain.order.SecondAdmin;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Admins' word that an escrow wallet is lost, and that its orders are to be paid from another.
 *
 * @param successors by network, the wallet that new payments had at the time
 * @param agreed null until a second admin has said the same
 */
public record CustodyMove(
        Address lost,
        Map<String, Wallet> successors,
        String reason,
        Vote asked,
        @Nullable Vote agreed) {
    /** One admin's word. */
    public record Vote(String admin, Instant at) {}

    public boolean isAgreed() {
        return agreed != null;
    }

    /** What {@code wish} comes to after an {@code earlier} one. Both admins must mean the same successors. */
    public static CustodyMove decide(Optional<CustodyMove> earlier, CustodyMove wish) {
        Vote vote = wish.asked;
        return earlier.filter(first -> first.successors.equals(wish.successors)
                        && SecondAdmin.stillStands(first.asked.at(), vote.at()))
                .map(first -> first.asked.admin().equals(vote.admin())
                        ? first
                        : new CustodyMove(first.lost, first.successors, first.reason, first.asked, vote))
                .orElse(wish);
    }
}
