package dev.holdfast.core.domain.chain;

/** An escrow wallet, with the Teller that serves it. */
public record Wallet(Address address, Address teller) {}
