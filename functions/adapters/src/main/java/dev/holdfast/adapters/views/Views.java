package dev.holdfast.adapters.views;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.adapters.dynamo.Items;
import dev.holdfast.adapters.dynamo.Storage;
import dev.holdfast.adapters.dynamo.Table.Range;
import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.PaymentState.Status;
import dev.holdfast.core.domain.review.ReviewItem;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the views, always by key. */
public final class Views {
    private static final int UNSWEPT_PER_QUERY = 1_000;

    private final Storage storage;
    private final Items items;

    public Views(Storage storage) {
        this.storage = storage;
        this.items = storage.viewsTable().items();
    }

    /** One tally per asset. During a rebuild they lack the orders that it has not reached. */
    public record Totals(List<Tally> tallies, boolean rebuilding) {}

    public Page payments(Scope scope, Set<Status> statuses, Window window) {
        Pager pager = pager(Shelf.of(scope, List.of(Shelf.Side.values()), statuses));
        Predicate<Listed> wanted =
                listed -> statuses.contains(listed.status()) && listed.scopes().contains(scope);
        boolean splitsAShelf = statuses.contains(Status.PENDING) != statuses.contains(Status.PROCESSING);
        return splitsAShelf ? pager.page(window, wanted) : pager.pageOfWholePartitions(window, wanted);
    }

    public Page instructions(Set<Instruction.State> states, Window window) {
        List<Status> statuses = states.stream().map(Views::shelfOf).toList();
        return pager(Shelf.of(Scope.ALL, List.of(Shelf.Side.OUT), statuses))
                .page(
                        window,
                        listed -> listed.instruction() != null
                                && states.contains(listed.instruction().state()));
    }

    /** Payments with something that waits for a person. */
    public Page inReview(Window window) {
        return new Pager(storage, List.of(Layout.REVIEW))
                .pageOfWholePartitions(
                        window, listed -> !ReviewItem.in(listed.payment()).isEmpty());
    }

    /** Payments with fees that are earned and not yet being withdrawn. */
    public Page withFees(Asset asset, Window window) {
        return new Pager(storage, List.of(Layout.fees(asset)))
                .page(
                        window,
                        listed -> listed.payment()
                                .funds(asset)
                                .in(Account.PLATFORM_FEE)
                                .isPositive());
    }

    /** Payments that carry any of these references, hashes or addresses, in any letter case. */
    public Page carrying(Collection<String> terms, Window window) {
        return new Pager(storage, terms.stream().map(Layout::found).distinct().toList()).page(window, listed -> true);
    }

    /** Oldest first, fetched as the stream is consumed. */
    public Stream<Unswept> unswept(String network, @Nullable String after) {
        return items.query(Range.between(Layout.unswept(network), requireNonNullElse(after, "0"), Range.LAST)
                        .inPagesOf(UNSWEPT_PER_QUERY))
                .map(Unswept::of)
                .filter(candidate -> !candidate.cursor().equals(after));
    }

    public Totals totals(Scope scope) {
        Items.Item epochRow = items.read(Layout.EPOCH);
        Map<Asset, Tally> byAsset = new TreeMap<>(
                Comparator.comparing(Asset::network).thenComparing(Asset::token).thenComparing(Asset::decimals));
        items.query(Range.all(Layout.tallies(scope)))
                .filter(Epoch.of(items, epochRow)::wrote)
                .map(row -> row.value(Tally.class))
                .forEach(tally -> byAsset.merge(tally.asset(), tally, Tally::plus));
        return new Totals(
                List.copyOf(byAsset.values()),
                epochRow.valueIfReadable(Epoch.State.class)
                        .filter(Epoch.State::rebuilding)
                        .isPresent());
    }

    private Pager pager(List<Shelf> shelves) {
        return new Pager(storage, shelves.stream().map(Shelf::partition).toList());
    }

    private static Status shelfOf(Instruction.State state) {
        return switch (state) {
            case AWAITING_APPROVAL, READY, SUBMITTED, CANCELLING, UNKNOWN -> Status.PENDING;
            case SETTLED -> Status.COMPLETED;
            case CANCELLED -> Status.CANCELLED;
            case FAILED -> Status.FAILED;
        };
    }
}
