package dev.holdfast.core.domain.ledger;

/** Where a payment's money stands. */
public enum Account {
    /** The world. All that was paid came from here. */
    OUTSIDE(false),
    HELD(true),
    RELEASABLE(true),
    DISPUTED(true),
    /** Reserved by open releases, before the fee. */
    RELEASING(true),
    /** What the seller received, after the fee. */
    RELEASED(false),
    REFUNDING(true),
    REFUNDED(false),
    /** Owed to the buyer: late, short, excess or wrong-token money, or their share of a dispute. */
    SURPLUS(true),
    /** A safety check objected; only an admin moves it on. */
    BLOCKED(true),
    PLATFORM_FEE(true),
    FEE_WITHDRAWING(true),
    FEE_WITHDRAWN(false),
    PROVIDER_FEE(false);

    private final boolean inCustody;

    Account(boolean inCustody) {
        this.inCustody = inCustody;
    }

    /** Whether the custodian must still have this money. */
    public boolean isInCustody() {
        return inCustody;
    }
}
