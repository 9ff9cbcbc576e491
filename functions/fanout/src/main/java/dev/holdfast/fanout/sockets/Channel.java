package dev.holdfast.fanout.sockets;

import dev.holdfast.adapters.events.Room;
import dev.holdfast.core.domain.journal.Actor;
import java.util.List;
import java.util.Optional;

/**
 * What connections are filed under. One user's three rooms share a channel, which saves rows and reads. A request room
 * is filed under its journal, which keeps apart private orders that share a purchase request id.
 */
final class Channel {
    private Channel() {}

    static String of(Room room, String journal) {
        return personal(room).orElse(journal);
    }

    /** Empty for a room that belongs to one order. */
    static Optional<String> personal(Room room) {
        return switch (room.kind()) {
            case USER, BUYER, SELLER -> Optional.of("user/" + room.id());
            case ADMIN -> Optional.of("admin");
            case REQUEST, PAYMENT -> Optional.empty();
        };
    }

    static List<String> personal(Actor actor) {
        return Room.automatic(actor).stream()
                .flatMap(room -> personal(room).stream())
                .distinct()
                .toList();
    }
}
