package dev.holdfast.fanout.sockets;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.adapters.Log;
import dev.holdfast.adapters.Wiring;
import dev.holdfast.adapters.auth.Caller;
import dev.holdfast.adapters.events.Room;
import dev.holdfast.adapters.json.Fields;
import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.order.Access;
import dev.holdfast.core.domain.order.OrderId;
import dev.holdfast.fanout.sockets.Seats.Seat;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a client may ask over its socket. Every frame gets exactly one reply. */
public final class Conversation {
    private static final String REQUEST_ROOM = "request-";
    private static final int MAX_SUBSCRIPTIONS = 50;

    private enum Action {
        PING,
        SUBSCRIBE,
        UNSUBSCRIBE,
        RESUME
    }

    private final Wiring wiring;
    private final Seats seats;
    private final Gateway gateway;
    private final Replay replay;

    public Conversation(Wiring wiring) {
        this.wiring = wiring;
        this.seats = new Seats(wiring.storage().viewsTable());
        this.gateway = new Gateway(wiring);
        this.replay = new Replay(wiring, new Backlog(wiring.storage().viewsTable()), gateway);
    }

    public void open(String connectionId, String token) {
        Caller caller = wiring.tokens().verify(token);
        Actor actor = caller.actor();
        List<String> channels = actor.role() == Actor.Role.LINK ? List.of(journalOf(actor)) : Channel.personal(actor);
        seats.add(new Connection(connectionId, actor, caller.expiresAt(), now()), channels);
    }

    public void end(String connectionId) {
        seats.removeAll(connectionId);
    }

    public void answer(String connectionId, String text, Log log) {
        List<Seat> taken = seats.of(connectionId);
        if (taken.isEmpty()) {
            gateway.dismiss(connectionId, "unknown_connection", "This connection is no longer known; connect again");
            return;
        }
        Connection connection = taken.get(0).connection();
        if (connection.hasExpired(now())) {
            gateway.dismissExpired(connection);
            end(connectionId);
            return;
        }
        Set<String> channels = taken.stream().map(Seat::channel).collect(Collectors.toSet());
        gateway.send(connectionId, List.of(reply(connection, channels, text, log)));
    }

    private ObjectNode reply(Connection connection, Set<String> channels, String text, Log log) {
        String room = null;
        try {
            Fields frame = Fields.of(Json.parse(text.getBytes(UTF_8)));
            room = frame.optionalText("room").orElse(null);
            return switch (frame.choice("action", List.of(Action.values()), Json::name)) {
                case PING -> Frames.reply("pong", null, Json.object().put("cursor", Replay.cursorAt(now())));
                case SUBSCRIBE -> subscribe(connection, channels, frame.text("room"));
                case UNSUBSCRIBE -> unsubscribe(connection, frame.text("room"));
                case RESUME -> Frames.reply("resumed", null, replay.resume(connection, channels, frame));
            };
        } catch (Refusal refusal) {
            return Frames.error(room, refusal.code(), refusal.getMessage());
        } catch (RuntimeException failure) {
            log.error("A frame could not be answered", Map.of("connectionId", connection.id()), failure);
            return Frames.error(room, "internal_error", "Something went wrong on our side; try again");
        }
    }

    private ObjectNode subscribe(Connection connection, Set<String> channels, String room) {
        Actor actor = connection.actor();
        if (Room.automatic(actor).stream().noneMatch(own -> own.name().equals(room))) {
            String journal = ordersNamed(room, actor)
                    .filter(order -> Access.maySee(actor, wiring.orders().read(order)))
                    .findFirst()
                    .orElseThrow(() -> Refusal.notFound("room"))
                    .journal();
            long others = channels.stream()
                    .filter(channel -> OrderId.isJournal(channel) && !channel.equals(journal))
                    .count();
            if (others >= MAX_SUBSCRIPTIONS) {
                throw Refusal.conflict(
                        "too_many_rooms",
                        "A connection can follow " + MAX_SUBSCRIPTIONS + " orders; unsubscribe first");
            }
            seats.add(connection, List.of(journal));
        }
        return Frames.reply("subscribed", room, Json.object());
    }

    private ObjectNode unsubscribe(Connection connection, String room) {
        ordersNamed(room, connection.actor()).forEach(order -> seats.remove(new Seat(connection, order.journal())));
        return Frames.reply("unsubscribed", room, Json.object());
    }

    /** The marketplace's order of that id, then the asker's private one. Nobody can name another's private order. */
    private static Stream<OrderId> ordersNamed(String room, Actor actor) {
        if (!room.startsWith(REQUEST_ROOM) || actor.role() == Actor.Role.LINK) throw Refusal.notFound("room");
        String id =
                Fields.of(Map.of("room", room.substring(REQUEST_ROOM.length()))).id("room");
        return Stream.of(OrderId.registered(id), new OrderId(id, actor.id()));
    }

    private String journalOf(Actor linkHolder) {
        return wiring.storage()
                .keys()
                .directory()
                .orderOf(linkHolder.id())
                .orElseThrow(() -> Refusal.notFound("payment"))
                .journal();
    }

    private Instant now() {
        return wiring.clock().instant();
    }
}
