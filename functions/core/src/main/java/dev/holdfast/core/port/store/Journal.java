package dev.holdfast.core.port.store;

import dev.holdfast.core.domain.journal.Commit;
import dev.holdfast.core.domain.journal.History;
import java.util.stream.Stream;

/** Storage for one kind of journal. */
public interface Journal<F> {
    /** A consistent read. An unknown journal is empty. */
    History<F> read(String journal);

    /** False if the version is taken. If it throws, the commit may or may not have been written. */
    boolean append(Commit<F> commit);

    /** The name of every journal of this kind, lazily. It reads the whole table, so it is for audits. */
    Stream<String> names();
}
