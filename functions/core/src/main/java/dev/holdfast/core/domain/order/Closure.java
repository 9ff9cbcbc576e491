package dev.holdfast.core.domain.order;

/** Why an unfunded payment stopped waiting for money. */
public enum Closure {
    /** The poller read the chain past the deadline. */
    EXPIRED,
    /** The buyer started anew after the deadline, before the poller had got there. */
    OVERTAKEN,
    /** Another payment of the order took its place. */
    REPLACED,
    CANCELLED;

    /** Nobody withdrew such a payment, so money that was sent in time still funds it when it is found. */
    public boolean isLapse() {
        return this == EXPIRED || this == OVERTAKEN;
    }
}
