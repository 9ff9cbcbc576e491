package dev.holdfast.core.port.store;

import java.time.Instant;
import java.util.Optional;

/** Short-lived locks between functions. Losing one costs time or a spare invoice, never money. */
public interface Leases {

    /**
     * Takes a lease unless someone holds it.
     *
     * @param candidate the value that it carries if this is its first holder; later holders get that same value
     */
    Optional<Lease> take(String name, String candidate, Instant now, Instant until);

    void release(Lease lease);

    /** {@code turn} grows with each change of hands, so a holder who overran cannot release their successor's. */
    record Lease(String name, String value, Instant until, long turn) {
        /** What follows {@code last}: nothing while that is held, and {@code first} if there never was one. */
        public static Optional<Lease> after(Optional<Lease> last, Lease first, Instant now) {
            if (last.isEmpty()) return Optional.of(first);
            return last.filter(ended -> !ended.until.isAfter(now))
                    .map(ended -> new Lease(ended.name, ended.value, first.until, ended.turn + 1));
        }

        public Lease released() {
            return new Lease(name, value, Instant.EPOCH, turn + 1);
        }
    }
}
