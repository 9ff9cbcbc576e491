package dev.holdfast.core.ledger;

/** Who physically has the money. It is paid out only from there. */
public enum Custody {
    /** The escrow wallet and the deposit addresses that can empty only into it. */
    ESCROW_WALLET,
    SHKEEPER
}
