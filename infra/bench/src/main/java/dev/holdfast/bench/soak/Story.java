package dev.holdfast.bench.soak;

import java.util.List;

/** What becomes of an order. */
enum Story {
    SOLD("sold"),
    RETURNED("returned"),
    TOPPED_UP("paid in two parts"),
    RULED("disputed and divided"),
    PART_PAID("part paid, expired and refunded"),
    RECALLED("disputed after a release was made"),
    PAID_LATE("paid after expiry and refunded"),
    ABANDONED("never paid"),
    OVERPAID("overpaid");

    final String label;

    Story(String label) {
        this.label = label;
    }

    /** Takes the stories in turn, or the nearest one that the rail allows. */
    static Story of(int number, Rail rail) {
        List<Story> all = List.of(values());
        Story story = all.get(number % all.size());
        return switch (story) {
            // A transfer to the shared wallet finds its payment only by being exact and in time.
            case TOPPED_UP, OVERPAID -> rail == Rail.DIRECT ? SOLD : story;
            case PART_PAID, PAID_LATE -> rail == Rail.DIRECT ? RETURNED : story;
            // SHKeeper sends a release at once, so no dispute can stop it.
            case RECALLED -> rail == Rail.SHKEEPER ? RULED : story;
            default -> story;
        };
    }

    boolean expires() {
        return this == PART_PAID || this == PAID_LATE || this == ABANDONED;
    }

    boolean isDisputed() {
        return this == RULED || this == RECALLED;
    }
}
