package dev.holdfast.store.views;

import static java.util.Objects.requireNonNullElse;

import dev.holdfast.core.domain.ledger.Account;
import dev.holdfast.core.domain.money.Asset;
import dev.holdfast.core.domain.order.Instruction;
import dev.holdfast.core.domain.order.PaymentState.Status;
import dev.holdfast.core.domain.review.ReviewItem;
import dev.holdfast.store.dynamo.Storage;
import dev.holdfast.store.dynamo.Table;
import dev.holdfast.store.dynamo.Table.Range;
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
    private final Table table;

    public Views(Storage storage) {
        this.storage = storage;
        this.table = storage.viewsTable();
    }

    /** One tally per asset. During a rebuild they lack the orders that it has not reached. */
    public record Totals(List<Tally> tallies, boolean rebuilding) {}

    public Page payments(Scope scope, Set<Status> statuses, PageRequest request) {
        Pager pager = pager(ListPartition.of(scope, List.of(ListPartition.Side.values()), statuses));
        Predicate<ListedPayment> wanted =
                listed -> statuses.contains(listed.status()) && listed.scopes().contains(scope);
        boolean splitsAPartition = statuses.contains(Status.PENDING) != statuses.contains(Status.PROCESSING);
        return splitsAPartition ? pager.page(request, wanted) : pager.pageOfWholePartitions(request, wanted);
    }

    public Page instructions(Set<Instruction.State> states, PageRequest request) {
        List<Status> statuses = states.stream().map(Views::listedStatusOf).toList();
        return pager(ListPartition.of(Scope.ALL, List.of(ListPartition.Side.OUT), statuses))
                .page(
                        request,
                        listed -> listed.instruction() != null
                                && states.contains(listed.instruction().state()));
    }

    /** Payments with something that waits for a person. */
    public Page inReview(PageRequest request) {
        return new Pager(storage, List.of(ViewKeys.REVIEW))
                .pageOfWholePartitions(
                        request, listed -> !ReviewItem.in(listed.payment()).isEmpty());
    }

    /** Payments with fees that are earned and not yet being withdrawn. */
    public Page withFees(Asset asset, PageRequest request) {
        return new Pager(storage, List.of(ViewKeys.fees(asset)))
                .page(
                        request,
                        listed -> listed.payment()
                                .funds(asset)
                                .in(Account.PLATFORM_FEE)
                                .isPositive());
    }

    /** Payments that carry any of these references, hashes or addresses, in any letter case. */
    public Page carrying(Collection<String> terms, PageRequest request) {
        return new Pager(storage, terms.stream().map(ViewKeys::found).distinct().toList())
                .page(request, listed -> true);
    }

    /** Oldest first, fetched as the stream is consumed. */
    public Stream<UnsweptAddress> unswept(String network, @Nullable String after) {
        return table.query(Range.between(ViewKeys.unswept(network), requireNonNullElse(after, "0"), Range.LAST)
                        .inPagesOf(UNSWEPT_PER_QUERY))
                .map(UnsweptAddress::of)
                .filter(candidate -> !candidate.cursor().equals(after));
    }

    public Totals totals(Scope scope) {
        Table.Row epochRow = table.read(ViewKeys.EPOCH);
        Map<Asset, Tally> byAsset = new TreeMap<>(
                Comparator.comparing(Asset::network).thenComparing(Asset::token).thenComparing(Asset::decimals));
        table.query(Range.all(ViewKeys.tallies(scope)))
                .filter(Epoch.of(table, epochRow)::wrote)
                .map(row -> row.value(Tally.class))
                .forEach(tally -> byAsset.merge(tally.asset(), tally, Tally::plus));
        return new Totals(
                List.copyOf(byAsset.values()),
                epochRow.valueIfReadable(Epoch.State.class)
                        .filter(Epoch.State::rebuilding)
                        .isPresent());
    }

    private Pager pager(List<ListPartition> partitions) {
        return new Pager(storage, partitions.stream().map(ListPartition::key).toList());
    }

    private static Status listedStatusOf(Instruction.State state) {
        return switch (state) {
            case AWAITING_APPROVAL, READY, SUBMITTED, CANCELLING, UNKNOWN -> Status.PENDING;
            case SETTLED -> Status.COMPLETED;
            case CANCELLED -> Status.CANCELLED;
            case FAILED -> Status.FAILED;
        };
    }
}
