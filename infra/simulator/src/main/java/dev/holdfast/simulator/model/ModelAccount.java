package dev.holdfast.simulator.model;

/** Where the model thinks that money stands. The names are those of the service's accounts. */
public enum ModelAccount {
    HELD,
    RELEASABLE,
    DISPUTED,
    RELEASING,
    RELEASED,
    REFUNDING,
    REFUNDED,
    SURPLUS,
    BLOCKED,
    PLATFORM_FEE,
    FEE_WITHDRAWING,
    FEE_WITHDRAWN
}
