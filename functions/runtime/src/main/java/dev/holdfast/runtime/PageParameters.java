package dev.holdfast.runtime;

import dev.holdfast.api.json.Fields;
import dev.holdfast.core.domain.Refusal;
import dev.holdfast.store.views.PageRequest;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads which part of a list a request asks for. */
public final class PageParameters {
    private static final int MAX_OFFSET = 10_000;
    private static final Pattern CURSOR = Pattern.compile("\\d{15}-[!-~]{1,256}");

    private PageParameters() {}

    /** From a request's {@code limit}, {@code offset} and {@code cursor}. */
    public static PageRequest read(Fields query, int usualLimit, int maxLimit) {
        int offset = query.optionalCount("offset", 0, MAX_OFFSET).orElse(0);
        Optional<String> cursor = cursorIn(query);
        if (cursor.isPresent() && offset > 0)
            throw Refusal.badInput("invalid_field", "offset", "Give either offset or cursor, not both");
        return new PageRequest(
                query.optionalCount("limit", 1, maxLimit).orElse(usualLimit), offset, cursor.orElse(null));
    }

    public static Optional<String> cursorIn(Fields fields) {
        Optional<String> cursor = fields.optionalText("cursor");
        if (!cursor.stream().allMatch(CURSOR.asMatchPredicate()))
            throw Refusal.badInput("invalid_field", "cursor", "cursor must be the nextCursor of an earlier answer");
        return cursor;
    }
}
