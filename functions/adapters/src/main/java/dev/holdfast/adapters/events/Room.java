package dev.holdfast.adapters.events;

import dev.holdfast.adapters.json.Json;
import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.order.OrderId;
import java.util.ArrayList;
import java.util.List;

/** Where an event is heard. Rooms are compared by kind and id, never by name, since an id may hold any text. */
public record Room(Kind kind, String id) {
    public static final Room ADMIN = new Room(Kind.ADMIN, "");

    /** {@code PAYMENT} is where the holder of that payment's link listens. */
    public enum Kind {
        USER,
        BUYER,
        SELLER,
        ADMIN,
        REQUEST,
        PAYMENT
    }

    /** The rooms that a token's holder is in without asking. */
    public static List<Room> automatic(Actor actor) {
        if (actor.role() == Actor.Role.LINK) return List.of(payment(actor.id()));
        List<Room> rooms = new ArrayList<>(List.of(user(actor.id()), buyer(actor.id()), seller(actor.id())));
        if (actor.isAdmin()) rooms.add(ADMIN);
        return rooms;
    }

    public static Room user(String userId) {
        return new Room(Kind.USER, userId);
    }

    public static Room buyer(String userId) {
        return new Room(Kind.BUYER, userId);
    }

    public static Room seller(String userId) {
        return new Room(Kind.SELLER, userId);
    }

    public static Room request(OrderId order) {
        return new Room(Kind.REQUEST, order.purchaseRequestId());
    }

    public static Room payment(String paymentId) {
        return new Room(Kind.PAYMENT, paymentId);
    }

    public String name() {
        return kind == Kind.ADMIN ? "admin" : Json.name(kind) + "-" + id;
    }
}
