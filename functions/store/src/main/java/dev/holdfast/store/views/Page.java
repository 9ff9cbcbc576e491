package dev.holdfast.store.views;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Part of a list, newest first. It may be short, even empty, and still have a {@code nextCursor}.
 *
 * @param unreadable the ids that are left out because their journal is broken
 */
public record Page(List<Line> lines, @Nullable String nextCursor, List<String> unreadable) {
    /** A payment, and the cursor that continues after it. */
    public record Line(ListedPayment listed, String cursor) {}
}
