package dev.holdfast.fanout.sockets;

import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.events.Chronicle;
import dev.holdfast.adapters.events.Event;
import dev.holdfast.adapters.events.Room;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.fanout.sockets.Seats.Seat;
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
    private final Seats seats;
    private final Backlog backlog;
    private final Gateway gateway;

    public Broadcast(Wiring wiring) {
        this.wiring = wiring;
        this.seats = new Seats(wiring.storage().viewsTable());
        this.backlog = new Backlog(wiring.storage().viewsTable());
        this.gateway = new Gateway(wiring);
    }

    /**
     * The backlog is written before the seats are read, and a returning client takes its seats before it reads the
     * backlog. However the two interleave, one of them sees the other.
     */
    public void announce(Chronicle chronicle) {
        String journal = chronicle.journal();
        Place place = backlog.placeOf(journal);
        List<Event> events = chronicle.after(place.version());
        if (events.isEmpty()) return;
        List<Room> rooms = events.stream()
                .flatMap(event -> event.notice().rooms().stream())
                .toList();
        backlog.note(
                rooms.stream().flatMap(room -> Channel.personal(room).stream()).collect(Collectors.toSet()),
                journal,
                wiring.clock().instant());
        Map<Connection, List<Seat>> listeners = rooms.stream()
                .map(room -> Channel.of(room, journal))
                .distinct()
                .flatMap(channel -> seats.on(channel).stream())
                .collect(Collectors.groupingBy(Seat::connection));
        deliverToAll(listeners, chronicle, events);
        long version = events.get(events.size() - 1).version();
        backlog.save(journal, place.advancedTo(version, wiring.clock().instant()));
    }

    /** The stored seat of a user whose token never expires, for a rehearsal to find. */
    public static Object sampleSeatOf(String userId) {
        Actor user = new Actor(userId, Actor.Role.USER);
        return new Seat(
                new Connection("rehearsal", user, Instant.MAX, Instant.EPOCH),
                Channel.personal(user).get(0));
    }

    /** One connection's trouble keeps nobody else waiting, but it does have the whole stretch sent again. */
    private void deliverToAll(Map<Connection, List<Seat>> listeners, Chronicle chronicle, List<Event> events) {
        SdkException trouble = null;
        for (Map.Entry<Connection, List<Seat>> listener : listeners.entrySet()) {
            try {
                deliver(listener.getKey(), listener.getValue(), chronicle, events);
            } catch (SdkException failure) {
                trouble = failure;
            }
        }
        if (trouble != null) throw trouble;
    }

    private void deliver(Connection connection, List<Seat> taken, Chronicle chronicle, List<Event> events) {
        Instant now = wiring.clock().instant();
        if (connection.hasExpired(now)) {
            gateway.dismissExpired(connection);
            forget(connection, taken);
            return;
        }
        Set<String> channels = taken.stream().map(Seat::channel).collect(Collectors.toSet());
        boolean open = gateway.send(connection.id(), Frames.events(chronicle, events, connection.actor(), channels));
        if (!open && now.isAfter(connection.openedAt().plus(HANDSHAKE))) forget(connection, taken);
    }

    /** A write that stopped halfway can leave a seat that is found only from its channel. */
    private void forget(Connection connection, List<Seat> taken) {
        taken.forEach(seats::remove);
        seats.removeAll(connection.id());
    }
}
