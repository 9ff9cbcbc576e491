package dev.holdfast.store.views;

import dev.holdfast.core.domain.order.PaymentState.Status;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/**
 * One partition of a list. A filter reads only its own partitions, so a rare status is as quick to find as a common one.
 * {@code processing} lasts minutes and shares the partition of {@code pending}, which saves every payment a move.
 */
public record ListPartition(Scope scope, Side side, Status status) {
    /** Payments move only towards the end of this list, so reading partitions in its order misses none that is moving. */
    private static final List<Status> LIFE = List.of(
            Status.PENDING,
            Status.CONFIRMED,
            Status.FAILED,
            Status.CANCELLED,
            Status.COMPLETED,
            Status.RELEASED,
            Status.REFUNDED);

    /** Money in, or an instruction to pay it out. */
    public enum Side {
        IN,
        OUT
    }

    public ListPartition {
        status = status == Status.PROCESSING ? Status.PENDING : status;
    }

    /** The partitions in which these statuses are found, in the order in which to read them. */
    public static List<ListPartition> of(Scope scope, Collection<Side> sides, Collection<Status> statuses) {
        return sides.stream()
                .flatMap(side -> statuses.stream().map(status -> new ListPartition(scope, side, status)))
                .distinct()
                .sorted(Comparator.comparing(partition -> LIFE.indexOf(partition.status())))
                .toList();
    }

    String key() {
        return ViewKeys.PREFIX + "list#" + ViewKeys.name(side) + "#" + ViewKeys.name(status) + "#" + scope.key();
    }
}
