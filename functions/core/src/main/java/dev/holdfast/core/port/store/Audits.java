package dev.holdfast.core.port.store;

import dev.holdfast.core.domain.audit.Solvency;
import java.util.Optional;

/** The last audit's outcome. */
public interface Audits {
    Optional<Solvency> last();

    void store(Solvency solvency);
}
