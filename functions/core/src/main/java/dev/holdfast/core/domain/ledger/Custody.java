package dev.holdfast.core.domain.ledger;

import dev.holdfast.core.domain.money.Money;

/** Who physically has the money. It is paid out only from there. */
public enum Custody {
    /** The escrow wallet and the deposit addresses that can empty only into it. */
    ESCROW_WALLET,
    SHKEEPER;

    /** SHKeeper's figures pass through binary floats, and come back exact only up to about this many places. */
    private static final int SHKEEPER_DECIMALS = 8;

    /** As much of the amount as this custodian can send. */
    public Money payable(Money amount) {
        return this == SHKEEPER ? amount.roundedDownTo(SHKEEPER_DECIMALS) : amount;
    }
}
