package dev.holdfast.adapters.views;

import dev.holdfast.adapters.json.Fields;
import dev.holdfast.core.domain.Refusal;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The part of a list that a caller wants.
 *
 * @param cursor where the page before this one ended
 */
public record Window(int limit, int offset, @Nullable String cursor) {
    private static final int MAX_OFFSET = 10_000;
    private static final Pattern CURSOR = Pattern.compile("\\d{15}-[!-~]{1,256}");

    public static Window first(int limit) {
        return new Window(limit, 0, null);
    }

    /** From a request's {@code limit}, {@code offset} and {@code cursor}. */
    public static Window of(Fields query, int usualLimit, int maxLimit) {
        int offset = query.optionalCount("offset", 0, MAX_OFFSET).orElse(0);
        Optional<String> cursor = cursorIn(query);
        if (cursor.isPresent() && offset > 0)
            throw Refusal.badInput("invalid_field", "offset", "Give either offset or cursor, not both");
        return new Window(query.optionalCount("limit", 1, maxLimit).orElse(usualLimit), offset, cursor.orElse(null));
    }

    public static Optional<String> cursorIn(Fields fields) {
        Optional<String> cursor = fields.optionalText("cursor");
        if (!cursor.stream().allMatch(CURSOR.asMatchPredicate()))
            throw Refusal.badInput("invalid_field", "cursor", "cursor must be the nextCursor of an earlier answer");
        return cursor;
    }
}
