package dev.holdfast.adapters.events;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.order.Payment;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What an event says, and to whom.
 *
 * @param subject tells apart one commit's notices of the same name. It is part of the event's id, so it cannot change
 * @param rooms empty for what only the marketplace's backend is told
 * @param parties the users who get {@code data} in the request room, as staff do
 * @param forOthers what the rest of the request room gets, losing sellers among them; null for nothing at all
 */
public record Notice(
        String name,
        String subject,
        ObjectNode data,
        List<Room> rooms,
        Set<String> parties,
        @Nullable ObjectNode forOthers) {

    static Notice to(List<Room> rooms, String name, String subject, ObjectNode data) {
        return new Notice(name, subject, data, rooms, Set.of(), null);
    }

    Notice betweenPartiesOf(Payment payment) {
        Set<String> both = Set.copyOf(
                List.of(payment.terms().buyerId(), payment.terms().offer().sellerId()));
        return new Notice(name, subject, data, rooms, both, forOthers);
    }

    Notice tellingOthers(ObjectNode less) {
        return new Notice(name, subject, data, rooms, parties, less);
    }

    Optional<ObjectNode> dataFor(Actor listener, Room room) {
        if (room.kind() != Room.Kind.REQUEST) {
            return Room.automatic(listener).contains(room) ? Optional.of(data) : Optional.empty();
        }
        boolean seesAll = listener.isStaff() || parties.stream().anyMatch(listener::isUser);
        return Optional.ofNullable(seesAll ? data : forOthers);
    }
}
