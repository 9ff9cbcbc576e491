package dev.holdfast.fanout.sockets;

import dev.holdfast.api.events.Event;
import dev.holdfast.api.events.JournalEvents;
import dev.holdfast.api.events.Room;
import dev.holdfast.fanout.sockets.Subscriptions.Subscription;
import dev.holdfast.runtime.Wiring;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import software.amazon.awssdk.core.exception.SdkException;

/** Live delivery, at least once and in order for each journal. */
public final class Broadcast {
    /** A connection's rows are written before it exists, and until then it looks gone. */
    private static final Duration HANDSHAKE = Duration.ofMinutes(1);

    private final Wiring wiring;
    private final Subscriptions subscriptions;
    private final Backlog backlog;
    private final Gateway gateway;

    public Broadcast(Wiring wiring) {
        this.wiring = wiring;
        this.subscriptions = new Subscriptions(wiring.storage().viewsTable());
        this.backlog = new Backlog(wiring.storage().viewsTable());
        this.gateway = new Gateway(wiring);
    }

    /**
     * The backlog is written before the subscriptions are read, and a returning client subscribes before it reads the
     * backlog. However the two interleave, one of them sees the other.
     */
    public void announce(JournalEvents journalEvents) {
        String journal = journalEvents.journal();
        BroadcastCheckpoint checkpoint = backlog.checkpointOf(journal);
        List<Event> events = journalEvents.after(checkpoint.version());
        if (events.isEmpty()) return;
        List<Room> rooms = events.stream()
                .flatMap(event -> event.notice().rooms().stream())
                .toList();
        backlog.note(
                rooms.stream().flatMap(room -> Channel.personal(room).stream()).collect(Collectors.toSet()),
                journal,
                wiring.clock().instant());
        Map<Connection, List<Subscription>> listeners = rooms.stream()
                .map(room -> Channel.of(room, journal))
                .distinct()
                .flatMap(channel -> subscriptions.on(channel).stream())
                .collect(Collectors.groupingBy(Subscription::connection));
        deliverToAll(listeners, journalEvents, events);
        long version = events.get(events.size() - 1).version();
        backlog.save(journal, checkpoint.advancedTo(version, wiring.clock().instant()));
    }

    /** One connection's trouble keeps nobody else waiting, but it does have the whole batch sent again. */
    private void deliverToAll(
            Map<Connection, List<Subscription>> listeners, JournalEvents journalEvents, List<Event> events) {
        SdkException trouble = null;
        for (Map.Entry<Connection, List<Subscription>> listener : listeners.entrySet()) {
            try {
                deliver(listener.getKey(), listener.getValue(), journalEvents, events);
            } catch (SdkException failure) {
                trouble = failure;
            }
        }
        if (trouble != null) throw trouble;
    }

    private void deliver(
            Connection connection, List<Subscription> subscribed, JournalEvents journalEvents, List<Event> events) {
        Instant now = wiring.clock().instant();
        if (connection.hasExpired(now)) {
            gateway.dismissExpired(connection);
            forget(connection, subscribed);
            return;
        }
        Set<String> channels = subscribed.stream().map(Subscription::channel).collect(Collectors.toSet());
        boolean open =
                gateway.send(connection.id(), Frames.events(journalEvents, events, connection.actor(), channels));
        if (!open && now.isAfter(connection.openedAt().plus(HANDSHAKE))) forget(connection, subscribed);
    }

    /** A write that stopped halfway can leave a subscription that is found only from its channel. */
    private void forget(Connection connection, List<Subscription> subscribed) {
        subscribed.forEach(subscriptions::remove);
        subscriptions.removeAll(connection.id());
    }
}
