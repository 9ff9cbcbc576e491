package dev.holdfast.core.domain.journal;

import org.jspecify.annotations.Nullable;

/** A stored commit fails its hash, cannot be read, or breaks an invariant. Nothing is decided from such a journal. */
public final class BrokenJournal extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    private final String journal;
    private final long version;

    public BrokenJournal(String journal, long version, String reason, @Nullable Throwable cause) {
        super("Commit %d of %s is bad: %s".formatted(version, journal, reason), cause);
        this.journal = journal;
        this.version = version;
    }

    public String journal() {
        return journal;
    }

    public long version() {
        return version;
    }
}
