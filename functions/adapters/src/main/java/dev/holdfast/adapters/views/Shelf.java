package dev.holdfast.adapters.views;

import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.order.PaymentState.Status;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;

/**
 * One partition of a list. A filter reads only its own shelves, so a rare status is as quick to find as a common one.
 * {@code processing} lasts minutes and shares the shelf of {@code pending}, which saves every payment a move.
 */
public record Shelf(Scope scope, Side side, Status status) {
    /** Payments move only towards the end of this list, so reading shelves in its order misses none that is moving. */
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

    public Shelf {
        status = status == Status.PROCESSING ? Status.PENDING : status;
    }

    /** The shelves on which these statuses are found, in the order in which to read them. */
    public static List<Shelf> of(Scope scope, Collection<Side> sides, Collection<Status> statuses) {
        return sides.stream()
                .flatMap(side -> statuses.stream().map(status -> new Shelf(scope, side, status)))
                .distinct()
                .sorted(Comparator.comparing(shelf -> LIFE.indexOf(shelf.status())))
                .toList();
    }

    String partition() {
        return Layout.PREFIX + "list#" + Json.name(side) + "#" + Json.name(status) + "#" + scope.key();
    }
}
