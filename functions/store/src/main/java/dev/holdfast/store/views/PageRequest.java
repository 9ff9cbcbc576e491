package dev.holdfast.store.views;

import org.jspecify.annotations.Nullable;

/**
 * The part of a list that a caller wants.
 *
 * @param cursor where the page before this one ended
 */
public record PageRequest(int limit, int offset, @Nullable String cursor) {

    public static PageRequest first(int limit) {
        return new PageRequest(limit, 0, null);
    }
}
