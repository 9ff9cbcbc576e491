package dev.holdfast.api.events;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.holdfast.api.json.Audience;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.order.Payment;
import dev.holdfast.core.domain.order.Terms;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an event says, and to whom.
 *
 * @param subject tells apart one commit's notices of the same name. It is part of the event's id, so it cannot change
 * @param rooms empty for what only the marketplace's backend is told
 * @param about the payment whose {@link Audience} gets {@code data} in the request room
 * @param forOthers what the rest of the request room gets, losing sellers among them; null for nothing at all
 */
public record Notice(
        String name,
        String subject,
        ObjectNode data,
        List<Room> rooms,
        @Nullable Terms about,
        @Nullable ObjectNode forOthers) {

    static Notice to(List<Room> rooms, String name, String subject, ObjectNode data) {
        return new Notice(name, subject, data, rooms, null, null);
    }

    Notice betweenPartiesOf(Payment payment) {
        return new Notice(name, subject, data, rooms, payment.terms(), forOthers);
    }

    Notice tellingOthers(ObjectNode less) {
        return new Notice(name, subject, data, rooms, about, less);
    }

    Optional<ObjectNode> dataFor(Actor listener, Room room) {
        if (room.kind() != Room.Kind.REQUEST) {
            return Room.automatic(listener).contains(room) ? Optional.of(data) : Optional.empty();
        }
        boolean seesAll = about != null && Audience.of(listener, about).sees(Audience.Detail.PAYMENT);
        return Optional.ofNullable(seesAll ? data : forOthers);
    }
}
