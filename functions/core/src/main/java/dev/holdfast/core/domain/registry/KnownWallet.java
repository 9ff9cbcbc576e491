package dev.holdfast.core.domain.registry;

import dev.holdfast.core.domain.chain.Address;

/** An escrow wallet that a payment on this network was made to. */
public record KnownWallet(String network, Address address) {}
