package dev.holdfast.core.domain.chain;

import dev.holdfast.core.domain.money.Money;

/** A non-zero Transfer log of one of the network's listed tokens, or a provider's report of money that moved. */
public record Transfer(TransferId id, Address from, Address to, Money amount, long blockNumber) {}
