package dev.holdfast.core.domain.journal;

import java.util.List;

/** All commits of one journal, oldest first, with their hash chain already checked. */
public record History<F>(List<Commit<F>> commits, String headHash) {
    /** What the first commit points back to. */
    public static final String NO_HASH = "";

    public long version() {
        return commits.size();
    }

    public String hashOf(long version) {
        return version == version()
                ? headHash
                : commits.get(Math.toIntExact(version)).previousHash();
    }

    /** Folds every commit into a blank state. */
    public <S extends State<F>> S replay(S blank) {
        return replay(blank, version());
    }

    /** Folds the commits up to and including {@code version} into a blank state. */
    public <S extends State<F>> S replay(S blank, long version) {
        for (Commit<F> commit : commits.subList(0, Math.toIntExact(version))) {
            try {
                blank.apply(commit.decision(), commit.stamp());
            } catch (IllegalStateException broken) {
                throw new BrokenJournal(
                        commit.journal(), commit.version(), String.valueOf(broken.getMessage()), broken);
            }
        }
        return blank;
    }
}
