package dev.holdfast.core.domain.journal;

import dev.holdfast.core.domain.Refusal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Who is asking. The holder of a payment link has that payment's id as theirs. */
public record Actor(String id, Role role) {
    public static final Actor SYSTEM = new Actor("holdfast", Role.SYSTEM);

    /** {@code SERVICE} is the marketplace's backend; {@code SYSTEM} is our own schedules. */
    public enum Role {
        USER,
        LINK,
        SERVICE,
        ADMIN,
        SYSTEM
    }

    public boolean isUser(String userId) {
        return role != Role.LINK && id.equals(userId);
    }

    public boolean isAdmin() {
        return role == Role.ADMIN;
    }

    /** Staff may see every order. */
    public boolean isStaff() {
        return role == Role.ADMIN || role == Role.SERVICE || role == Role.SYSTEM;
    }

    public void require(Role... allowed) {
        if (!List.of(allowed).contains(role)) {
            String roles = Stream.of(allowed).map(Role::name).collect(Collectors.joining(" or "));
            throw Refusal.forbidden("forbidden", "This needs the role " + roles.toLowerCase(Locale.ROOT));
        }
    }
}
