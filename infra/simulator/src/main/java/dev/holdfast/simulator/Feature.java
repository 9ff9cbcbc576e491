package dev.holdfast.simulator;

import java.util.EnumSet;
import java.util.Set;

/** What only some histories have. One with everything in it would be slow, and would get nowhere. */
enum Feature {
    CUSTODIAN,
    SECOND_CHAIN,
    TOKEN_CHANGES,
    WALLET_CHANGE,
    ADDRESS_CHANGES,
    OFFER_CHANGES,
    FREEZES,
    ODD_NODES,
    DISMISSALS,
    THEFT,
    QUARRELS,
    INTERESTED_ADMINS;

    private static final int PERCENT = 20;

    /** It takes no history to tell, so that a search can pass over the seeds that lack what it is after. */
    static Set<Feature> of(long seed) {
        SeededRandom random = new SeededRandom(~seed);
        Set<Feature> features = EnumSet.noneOf(Feature.class);
        for (Feature feature : values()) {
            if (random.percent(PERCENT)) features.add(feature);
        }
        return features;
    }
}
