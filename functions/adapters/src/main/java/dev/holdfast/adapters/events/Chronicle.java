package dev.holdfast.adapters.events;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.dynamo.Storage;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.journal.Command;
import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.State;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.Order;
import dev.holdfast.core.domain.order.OrderFact;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.core.domain.seller.Seller;
import dev.holdfast.core.domain.seller.SellerFact;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Every event of one journal, oldest first. The same commits always give the same events. */
public final class Chronicle {
    /** The {@link Command#source} of commits that record what happened long ago, elsewhere. */
    public static final String IMPORT_SOURCE = "import";

    private final String journal;
    private final List<Event> events;
    private final Predicate<Actor> mayFollowOrder;

    private Chronicle(String journal, List<Event> events, Predicate<Actor> mayFollowOrder) {
        this.journal = journal;
        this.events = events;
        this.mayFollowOrder = mayFollowOrder;
    }

    public static Chronicle read(Storage storage, String journal) {
        if (OrderId.isJournal(journal)) {
            return ofOrder(
                    OrderId.ofJournal(journal), storage.orders().read(journal).commits());
        }
        if (Seller.isJournal(journal)) {
            return ofSeller(
                    Seller.ofJournal(journal).id(),
                    storage.sellers().read(journal).commits());
        }
        return new Chronicle(journal, List.of(), actor -> false);
    }

    public static Chronicle ofOrder(OrderId id, List<Commit<OrderFact>> commits) {
        Order before = new Order(id);
        Order after = new Order(id);
        List<Event> events = replay(commits, before, after, () -> new OrderChange(before, after).notices());
        return new Chronicle(id.journal(), events, actor -> Access.maySee(actor, after));
    }

    public static Chronicle ofSeller(String sellerId, List<Commit<SellerFact>> commits) {
        Seller before = new Seller(sellerId);
        Seller after = new Seller(sellerId);
        List<Event> events = replay(commits, before, after, () -> new SellerChange(before, after).notices());
        return new Chronicle(after.journal(), events, actor -> false);
    }

    /** The one place that decides whether a commit is told to anyone, by socket or by webhook. */
    private static boolean isSilent(Commit<?> commit) {
        return commit.command().source().equals(IMPORT_SOURCE);
    }

    /** Folds the journal twice, one state a commit behind the other, and asks at each step how they differ. */
    private static <F> List<Event> replay(
            List<Commit<F>> commits, State<F> before, State<F> after, Supplier<List<Notice>> difference) {
        List<Event> events = new ArrayList<>();
        for (Commit<F> commit : commits) {
            after.apply(commit.decision(), commit.stamp());
            if (!isSilent(commit)) difference.get().forEach(notice -> events.add(Event.of(commit, notice)));
            before.apply(commit.decision(), commit.stamp());
        }
        return events;
    }

    public String journal() {
        return journal;
    }

    public List<Event> after(long version) {
        return events.stream().filter(event -> event.version() > version).toList();
    }

    /** What this listener may be told in this room. A seller whose offer is gone has lost the request room too. */
    public Optional<ObjectNode> dataFor(Actor listener, Event event, Room room) {
        if (room.kind() == Room.Kind.REQUEST && !mayFollowOrder.test(listener)) return Optional.empty();
        return event.notice().dataFor(listener, room);
    }
}
