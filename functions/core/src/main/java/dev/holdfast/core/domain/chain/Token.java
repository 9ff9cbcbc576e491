package dev.holdfast.core.domain.chain;

import dev.holdfast.core.domain.money.Asset;

/**
 * A token whose transfers the service reads.
 *
 * @param resetsApproval an allowance must be set to zero before it is changed, as on Ethereum's USDT
 */
public record Token(Asset asset, Address address, boolean resetsApproval, Status status) {
    /** Whether new payments may use it. Old ones are read and paid whatever it is. */
    public enum Status {
        OFFERED,
        RETIRED,
        /** The settings no longer list it. A custodian may still take it. */
        REMOVED,
        /** The settings give its name to another contract or chain. */
        REDEFINED
    }

    public Token(Asset asset, Address address, boolean resetsApproval) {
        this(asset, address, resetsApproval, Status.OFFERED);
    }

    public Token as(Status other) {
        return new Token(asset, address, resetsApproval, other);
    }
}
