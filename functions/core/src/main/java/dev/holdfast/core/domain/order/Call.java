package dev.holdfast.core.domain.order;

import dev.holdfast.core.domain.chain.Address;

/** A contract call that a provider proposed and that we decoded and checked. It carries no native coin. */
public record Call(Address to, String data) {}
