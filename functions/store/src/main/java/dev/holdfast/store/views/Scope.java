package dev.holdfast.store.views;

import org.jspecify.annotations.Nullable;

/** Whose payments: everybody's, or those of one buyer or seller. */
public record Scope(@Nullable String userId) {
    public static final Scope ALL = new Scope(null);

    /** It goes last in a key, since a user's id may hold any separator. */
    String key() {
        return userId == null ? "all" : "user#" + userId;
    }
}
