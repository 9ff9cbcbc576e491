package dev.holdfast.core.port.store;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Keys across all journals. A commit carries its own key, so this only adds what one journal cannot know: that a key
 * was used on another, or answered without a commit.
 */
public interface IdempotencyKeys {
    Optional<Use> find(String key);

    /** Stores {@code use} unless the key has one, and returns whichever it has now. */
    Use claim(String key, Use use);

    /**
     * What a key was first used for.
     *
     * @param unchangedAt the version that answered a request which had nothing to commit
     */
    record Use(
            String digest, List<String> journals, @Nullable Long unchangedAt) {}
}
