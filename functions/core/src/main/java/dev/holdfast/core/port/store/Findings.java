package dev.holdfast.core.port.store;

import dev.holdfast.core.domain.journal.Actor;
import dev.holdfast.core.domain.review.Finding;
import java.time.Instant;
import java.util.List;

/** The part of the review queue that belongs to no journal. */
public interface Findings {
    /** Does nothing if the id is open already or was ever dismissed. */
    void report(Finding finding);

    List<Finding> open();

    /** Opens it, or replaces the open one in a single write. For kinds that cannot be dismissed. */
    void update(Finding finding);

    /** The open findings whose ids begin so. */
    List<Finding> open(String idPrefix);

    /** The dismissed findings whose ids begin so. */
    List<Finding> dismissed(String idPrefix);

    /** The cause is gone. If it comes back, it can be reported again. */
    void clear(String id);

    /** A person has dealt with it for good. False if there is no such finding. */
    boolean dismiss(String id, Actor admin, String reason, Instant at);
}
