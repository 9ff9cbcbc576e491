package dev.holdfast.api.events;

import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.Sha256;
import java.time.Instant;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One thing that a commit tells the outside.
 *
 * @param id the same at every derivation and in every room
 * @param stream stands for the journal, within which {@code version} counts
 */
public record Event(String id, String stream, long version, Instant at, Notice notice) {
    private static final Pattern ID = Pattern.compile("evt_([0-9a-f]{12})[0-9a-f]{20}");

    static Event of(Commit<?> commit, Notice notice) {
        String digest =
                Sha256.ofFields(commit.journal(), Long.toString(commit.version()), notice.name(), notice.subject());
        // The time comes first, so that a log sorted by id is in order of time and needs no index.
        String id = "evt_%012x%.20s".formatted(commit.at().toEpochMilli(), digest);
        return new Event(id, streamOf(commit.journal()), commit.version(), commit.at(), notice);
    }

    /** Two buyers' private orders can share a purchase request id, but not this. */
    public static String streamOf(String journal) {
        return Sha256.ofFields(journal).substring(0, 24);
    }

    /** Empty if the text is not an event's id. */
    public static Optional<Instant> timeOf(String id) {
        Matcher parts = ID.matcher(id);
        return parts.matches()
                ? Optional.of(Instant.ofEpochMilli(Long.parseLong(parts.group(1), 16)))
                : Optional.empty();
    }
}
