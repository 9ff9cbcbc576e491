package dev.holdfast.fanout;

import dev.holdfast.adapters.Lazy;
import dev.holdfast.adapters.Log;
import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.events.Chronicle;
import dev.holdfast.adapters.priming.Priming;
import dev.holdfast.adapters.views.Projector;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.fanout.sockets.Broadcast;
import java.time.Clock;
import java.util.Map;

/**
 * Brings lists, queues, search and stats up to date with a journal, and then tells connected clients. In that order, a
 * list that is fetched on hearing an event already shows it, and one message and one read of the journal serve both.
 */
public final class FollowerHandler extends CommitConsumer {
    private final Lazy<Broadcast> broadcast;
    private final Priming priming;

    public FollowerHandler() {
        this(System.getenv(), Clock.systemUTC());
    }

    public FollowerHandler(Map<String, String> environment, Clock clock) {
        super(new Wiring(environment, clock));
        this.broadcast = new Lazy<>(() -> new Broadcast(wiring));
        this.priming = Priming.register(
                environment, wiring.aws(), standIn -> Rehearsals.of(new FollowerHandler(standIn, clock)));
    }

    public Priming priming() {
        return priming;
    }

    @Override
    void catchUp(String journal, Log log) {
        if (!OrderId.isJournal(journal)) {
            announce(journal);
            return;
        }
        OrderId order = OrderId.ofJournal(journal);
        Projector.Followed followed;
        try {
            followed = new Projector(wiring.storage()).catchUp(order);
        } catch (RuntimeException viewsAreBehind) {
            // A buyer who is watching a checkout should not have to wait for the lists.
            try {
                announce(journal);
            } catch (RuntimeException alsoFailed) {
                viewsAreBehind.addSuppressed(alsoFailed);
            }
            throw viewsAreBehind;
        }
        CommitLog.write(order, followed.history(), followed.from(), log);
        broadcast.get().announce(Chronicle.ofOrder(order, followed.history().commits()));
    }

    private void announce(String journal) {
        broadcast.get().announce(Chronicle.read(wiring.storage(), journal));
    }
}
