package dev.holdfast.core.domain.chain;

/** A Teller's Paid event, with the token's own Transfer log that moved the money. */
public record TellerPayout(Address teller, String instructionId, Transfer transfer) {}
